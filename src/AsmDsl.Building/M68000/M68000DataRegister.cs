namespace AsmDsl.M68000;

public readonly partial record struct M68000DataRegister
{
    /// <summary><c>Dn.W</c>: as an index, the register's low word, sign-extended.</summary>
    public M68000Index W => M68000Index.Word(this);

    /// <summary><c>Dn.L</c>: as an index, the whole register.</summary>
    public M68000Index L => M68000Index.Long(this);

    /// <summary><c>Dn/...</c>: a list for MOVEM, of this register and others.</summary>
    public static M68000RegisterList operator |(M68000DataRegister register, M68000RegisterList others) => others | register;

    /// <summary><c>Dn-Dm</c>: a list for MOVEM, from this register to another.</summary>
    public M68000RegisterList To(M68000DataRegister last) => M68000RegisterList.Range(this, last);
}
