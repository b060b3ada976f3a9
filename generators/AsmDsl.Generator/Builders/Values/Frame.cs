using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>What the names in one running method stand for.</summary>
internal sealed class Frame(IMethodSymbol? method)
{
    public IMethodSymbol? Method { get; } = method;

    public Dictionary<ISymbol, Variable> Variables { get; private init; } = new(SymbolEqualityComparer.Default);

    public ImmutableDictionary<ISymbol, ITypeSymbol> TypeArguments { get; set; } =
        ImmutableDictionary.Create<ISymbol, ITypeSymbol>(SymbolEqualityComparer.Default);

    public Variable? This { get; set; }

    /// <summary>A frame that shares the variables so far, and keeps any new ones to itself.</summary>
    public Frame Capture(IMethodSymbol? inner) =>
        new(inner) { Variables = new(Variables, SymbolEqualityComparer.Default), TypeArguments = TypeArguments, This = This };
}
