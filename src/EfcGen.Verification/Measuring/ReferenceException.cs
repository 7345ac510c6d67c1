namespace EfcGen.Verification.Measuring;

/// <summary>The design, run as plain C#, gave nothing to compare with.</summary>
internal sealed class ReferenceException(string message, Exception? cause = null) : InvalidOperationException(message, cause);
