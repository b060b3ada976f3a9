using AsmDsl;
using QuickStart;

// euclid.asm was assembled when this project was built. An instance of its class is one fresh machine.
var euclid = new EuclidProgram();
Console.WriteLine($"gcd(1071, 462) = {euclid.Gcd(1071, 462)}, in {euclid.Steps} instructions");

// A fault says what went wrong, and on which line of the assembly.
try
{
    euclid.Peek(EuclidProgram.Labels.Gcd + 1);
}
catch (MachineFaultException fault)
{
    Console.WriteLine(fault.Message);
}
