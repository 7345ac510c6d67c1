namespace EfcGen.Compiler.Emit;

internal enum Effect
{
    /// <summary>A constant or an input: the same wherever it is written.</summary>
    Leaf,
    Load,
    Compute,
    Store,
    Output,
}

/// <summary>What <see cref="Layout"/> knows of one operation of a straight-line routine.</summary>
/// <param name="Effect">What it does.</param>
/// <param name="Operands">Their positions in the routine.</param>
/// <param name="Name">The name of its variable, should it get one.</param>
internal sealed record Operation(Effect Effect, IReadOnlyList<int> Operands, string? Name)
{
    /// <summary>Of a load or a store.</summary>
    public int Slot { get; init; }

    /// <summary>Whether a reviewer should find it under its name, however often it is used.</summary>
    public bool IsLabelled { get; init; }

    /// <summary>The equations or remarks that stand above it.</summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    /// <summary>Its range and scale.</summary>
    public string? Scale { get; init; }

    /// <summary>About how many characters it adds to an expression, beside its operands.</summary>
    public int Length { get; init; } = 12;

    public bool Writes => Effect is Effect.Store or Effect.Output;
}
