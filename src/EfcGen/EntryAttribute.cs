namespace EfcGen;

/// <summary>
/// Marks another public method that firmware calls, such as a slow loop or a preset. The proof covers every order of calls.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class EntryAttribute : Attribute;
