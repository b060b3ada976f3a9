namespace AsmDsl.M68000;

public readonly partial record struct M68000DataRegister
{
    /// <summary><c>Dn.W</c>: as an index, the register's low word, sign-extended.</summary>
    public M68000Index W => M68000Index.Word(this);

    /// <summary><c>Dn.L</c>: as an index, the whole register.</summary>
    public M68000Index L => M68000Index.Long(this);
}

public readonly partial record struct M68000AddressRegister
{
    /// <summary><c>An.W</c>: as an index, the register's low word, sign-extended.</summary>
    public M68000Index W => M68000Index.Word(this);

    /// <summary><c>An.L</c>: as an index, the whole register.</summary>
    public M68000Index L => M68000Index.Long(this);
}
