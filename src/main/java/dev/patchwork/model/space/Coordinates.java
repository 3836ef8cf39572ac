package dev.patchwork.model.space;

/**
 * Where patches lie.
 *
 * @param geographic whether x is the longitude and y the latitude, in degrees
 */
public record Coordinates(double[] x, double[] y, boolean geographic) {
  /** In km. */
  public static final double EARTH_RADIUS = 6371;

  /** In the plane, or in km along a great circle by the haversine formula. */
  public double distance(int a, int b) {
    double dx = Math.abs(x[a] - x[b]);
    double dy = Math.abs(y[a] - y[b]);
    if (!geographic) {
      return Math.sqrt(dx * dx + dy * dy);
    }
    double across = StrictMath.sin(Math.toRadians(dx / 2));
    double up = StrictMath.sin(Math.toRadians(dy / 2));
    double shrink = StrictMath.cos(Math.toRadians(y[a])) * StrictMath.cos(Math.toRadians(y[b]));
    return 2
        * EARTH_RADIUS
        * StrictMath.asin(Math.min(1, Math.sqrt(up * up + shrink * across * across)));
  }
}
