namespace LcpMilp;

/// <summary>A method that theory says will settle a problem, given enough time and apart from rounding.</summary>
/// <param name="Method">The method's name, as on the command line.</param>
/// <param name="Reason">Why, in a few words. The wording may change.</param>
public sealed record MethodGuarantee(string Method, string Reason);
