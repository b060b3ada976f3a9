using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>The files that SPARC courses expect to find. A file of the user's own with the same name comes first.</summary>
internal static class SparcIncludes
{
    private const string Macros = """
        divert(-1)
        # Frames, structures, routines and multiplication by constants. Names that start with md_ are private.
        define(`md_fail', `m4exit(1, `$1')')

        # align_d(n, a): n rounded away from zero to a multiple of a.
        define(`align_d', `ifelse(eval(($1) < 0), 1, `eval(-((($2) - 1 - ($1)) / ($2)) * ($2))', `eval((($1) + ($2) - 1) / ($2) * ($2))')')
        define(`md_size', `ifelse(`$2', , `($1)', `($2)')')

        # local_var starts a frame; var(name, alignment, bytes) gives name its offset from %fp.
        define(`last_sym', 0)
        define(`local_var', `!local variables define(`last_sym', 0)')
        define(`var', `ifelse($#, 0, ``var'', `define(`last_sym', align_d(last_sym - md_size($2, $3), $2))$1 = last_sym')')

        # begin_fn(name) opens a global routine with that frame; end_fn(name, a, b, result) returns, passing any operands to restore.
        define(`md_open', `.align 4
                .global $1
        $1:     save    %sp, align_d(last_sym - $2, 8), %sp')
        define(`begin_main', `md_open(_main, 92)')
        define(`end_main', `mov     1, %g1
                ta      0')
        define(`begin_fn', `md_open($1, 92)
        define(`last_sym', 0)define(`name_of_funct', `$1')')
        define(`end_fn', `ifelse(`$1', defn(`name_of_funct'), `ret
                restore ifelse(`$2', , , `$2, $3, $4')', `md_fail(`end_fn($1) does not match the last begin_fn')')')

        # arg_d(n): the offset from %fp at which argument n, from 1, is or may be stored.
        define(`struct_s', 64)
        define(`arg_d', `eval(struct_s + 4 * ($1))')

        # Between begin_struct(s) and end_struct(s), field(f, alignment, bytes) defines s_f. The end defines size_of_s and align_of_s.
        define(`begin_struct', `!structure $1 define(`name_of_struct', `$1')define(`size_of_struct', 0)define(`align_of_struct', 1)')
        define(`field', `ifelse($#, 0, ``field'', `md_field(defn(`name_of_struct')`_$1', align_d(size_of_struct, $2), $2, $3)')')
        define(`md_field', `$1 = $2 define(`size_of_struct', eval($2 + md_size($3, $4)))ifelse(eval(($3) > align_of_struct), 1, `define(`align_of_struct', eval($3))')')
        define(`end_struct', `ifelse(`$1', defn(`name_of_struct'),
            `define(`size_of_$1', align_d(size_of_struct, align_of_struct))define(`align_of_$1', align_of_struct)!size_of_$1 bytes',
            `md_fail(`end_struct($1) does not match the last begin_struct')')')

        # cdef(name, value, remark) defines a macro and notes it in a comment; def_reg(n, register) defines n_r.
        define(`cdef', `define(`$1', `$2')!`$1 = $2 $3'')
        define(`def_reg', `define(`$1_r', `$2')')

        # cmul(x, n, temp, product) multiplies by shifts. It takes n from its low end as a sum of powers of two, some negative:
        # an odd number gives md_digit, which is 1 or -1, and leaves md_rest.
        define(`md_zeros', `ifelse(eval($1 & 1), 1, 0, `incr(md_zeros(eval($1 >> 1 & 0x7fffffff)))')')
        define(`md_odd', `eval($1 >> md_zeros($1) & ~(-2 << 31 - md_zeros($1)))')
        define(`md_digit', `eval(2 - (md_odd($1) & 3))')
        define(`md_rest', `eval(md_odd($1) - md_digit($1))')
        define(`cmul', `ifelse(`$4', , `md_fail(`cmul takes a register, a constant, a temporary register and the product register')',
            $1, $3, `md_fail(`cmul needs a temporary register other than $1')',
            $4, $3, `md_fail(`cmul needs a temporary register other than $4')',
            eval(($2) < 0), 1, `md_fail(`cmul cannot multiply by $2, which is negative')',
            eval($2), 0, `clr     $4',
            `md_first($1, eval($2), $3, $4)')')
        define(`md_first', `ifelse(md_zeros($2), 0, `ifelse($2, 1, `mov     $1, $4', `md_terms($1, md_rest($2), $3, $4, $1, md_digit($2))')',
            `sll     $1, md_zeros($2), $4
                md_terms($4, md_rest($2), $3, $4, $4, md_digit($2))')')

        # md_terms(power, n, temp, product, sum, sign): adds n times the last power to the sum so far, which has that sign.
        define(`md_terms', `ifelse($2, 0, , `sll     $1, md_zeros($2), $3
                ifelse($6, md_digit($2), `add     $5, $3, $4', $6, 1, `sub     $5, $3, $4', `sub     $3, $5, $4')
                md_terms($3, md_rest($2), $3, $4, $4, ifelse($6, 1, 1, md_digit($2)))')')
        divert(0)dnl

        """;

    /// <summary>The file that a name ends in, whatever folder it is looked for in.</summary>
    public static SourceText? Find(string name) => name.Substring(name.LastIndexOfAny(['/', '\\']) + 1) switch
    {
        "macro_defs.m" => new SourceText("macro_defs.m", Macros),
        "gx.h" => new SourceText("gx.h", GxDevice.Header()),
        _ => null,
    };
}
