namespace LcpMilp.Modelling;

/// <summary>A term of the objective that multiplies two variables, or squares one.</summary>
/// <param name="First">The index of one variable.</param>
/// <param name="Second">The index of the other.</param>
/// <param name="Coefficient">The factor of their product.</param>
public readonly record struct Product(int First, int Second, double Coefficient);
