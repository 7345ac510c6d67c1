using EfcGen.Compiler.Emit;
using EfcGen.Testing;
using EfcGen.Tooling.Emulation;

namespace EfcGen.Benchmarks.Instructions;

/// <summary>
/// The observer of the example TypedOutEfc, tuned by hand for one motor and one core. It is no part of this project: where
/// its folder lies beside the checkout, it is put behind that example's header and counted in the same way.
/// </summary>
static class Yardstick
{
    public const string Name = "yardstick", Example = "TypedOutEfc";

    static readonly string Folder = Repository.PathOf("..", "shared", "yardstick");

    public static bool IsPresent => Directory.Exists(Folder);

    public static Subject InPlaceOf(Subject example, Target target)
    {
        var source = example.Manifest.Format == "q31" ? "efc_q31.c" : target.Name == "cortex-m0" ? "efc_q15_m0.c" : "efc_q15_m3.c";
        var prefix = example.Prefix;

        // Its state is a global without an init, so a reset leaves it running.
        var adapter = $$"""
            #include "{{prefix}}.h"
            #include "{{source}}"

            void {{prefix}}_init({{prefix}}_t *self) { (void)self; }

            void {{prefix}}_step({{prefix}}_t *self, const {{prefix}}_in_t *in, {{prefix}}_out_t *out)
            {
                (void)self;
                out->theta = step(in->v_alpha, in->v_beta, in->i_alpha, in->i_beta);
            }

            """;
        var theirs = Directory.GetFiles(Folder).Select(path => new GeneratedFile(Path.GetFileName(path), File.ReadAllText(path)));
        var header = example.Files.Single(file => file.Name == prefix + ".h");
        return example with { Files = [header, new(prefix + ".c", adapter), .. theirs] };
    }
}
