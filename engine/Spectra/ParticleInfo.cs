namespace Labeling.Engine;

/// <summary>What the instrument recorded about the particle that gave a spectrum.</summary>
/// <param name="Time">The instrument's local time, if known.</param>
/// <param name="DiameterMicrometres">The aerodynamic diameter, if known.</param>
public sealed record ParticleInfo(DateTime? Time, double? DiameterMicrometres);
