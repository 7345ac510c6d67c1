using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Builtins;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>One job of the <see cref="Execution.Machine"/>. The parts call each other as C#'s constructs contain each other.</summary>
internal abstract class MachinePart(Machine machine)
{
    protected Machine Machine => machine;

    protected Sources Sources => machine.Types.Sources;

    protected Types Types => machine.Types;

    protected GraphBuilder Graph => machine.Graph;

    protected Cursor Cursor => machine.Cursor;

    protected Memory Memory => machine.Memory;

    protected Flow Flow => machine.Flow;

    protected Arithmetic Arithmetic => machine.Arithmetic;

    protected Arrays Arrays => machine.Arrays;

    protected Framework Framework => machine.Framework;

    protected Frame Frame => machine.Frame;

    protected Expressions Expressions => machine.Expressions;

    protected Statements Statements => machine.Statements;

    protected Loops Loops => machine.Loops;

    protected Switches Switches => machine.Switches;

    protected Patterns Patterns => machine.Patterns;

    protected Assignments Assignments => machine.Assignments;

    protected Journal Journal => machine.Journal;

    protected Variables Variables => machine.Variables;

    protected Calls Calls => machine.Calls;

    protected Objects Objects => machine.Objects;

    protected Collections Collections => machine.Collections;

    protected Operators Operators => machine.Operators;

    protected Conversions Conversions => machine.Conversions;

    protected Nulls Nulls => machine.Nulls;

    protected Value Evaluate(IOperation operation) => Expressions.Evaluate(operation);

    protected DataType TypeOf(IOperation operation) => TypeOf(operation.Type);

    protected DataType TypeOf(ITypeSymbol? type) => Types.Of(type, Frame.Bindings);

    protected Value Invalid() =>
        Cursor.Refuse(Rules.InvalidSource, $"'{Cursor.Text}' is not valid C#, or uses generated code. Mend that first.");

    protected Cell Temporary(Value value) => Frame.Own(new(Memory.Era, value));

    protected Variable VariableOf(Value value) => value is Alias alias ? alias.Target : Temporary(value);

    protected Value Dereference(Value value) => value is Alias alias ? Memory.Read(alias.Target) : value;
}
