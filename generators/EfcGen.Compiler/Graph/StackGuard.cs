using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace EfcGen.Compiler.Graph;

/// <summary>
/// Lets a pass recurse as deeply as a design nests, on a caller's stack of no known size. When that runs low, the work goes on
/// in a new thread of ordinary size while this one waits, so memory is taken only by the designs that need it.
/// </summary>
internal static class StackGuard
{
    const int StackBytes = 1 << 20;

    public static T Run<T>(Func<T> work) => HasRoom() ? work() : OnFreshStack(work);

    public static void Run(Action work) => Run(() =>
    {
        work();
        return true;
    });

    static bool HasRoom()
    {
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return true;
        }
        catch (InsufficientExecutionStackException)
        {
            return false;
        }
    }

    /// <summary>For work that needs much stack and cannot be split.</summary>
    public static T OnFreshStack<T>(Func<T> work)
    {
        T? result = default;
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                result = work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }

        var thread = new Thread(Work, StackBytes) { CurrentCulture = CultureInfo.CurrentCulture, IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result!;
    }
}
