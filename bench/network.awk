# Writes a scenario of 500 reactions among 200 species: 200 conversions round a ring, 200 back, and
# 100 exchanges between pairs. With -v formulas=1 the conversions saturate, the exchanges are
# reversible and inhibited, and the constants spread over three decades; otherwise all is mass action.
function name(s) { return "S" s % 200 }
function reaction(from, to, rate, propensity) {
  print "{ equation = \"" from " -> " to "\", " (formulas ? "propensity = \"" propensity "\"" : "rate = " rate) " }"
}
BEGIN {
  for (s = 0; s < 200; s++) { names = names " " name(s) ","; start = start " " name(s) " = 100," }
  print "species = [" names "]\ninitial {" start "}\nrun { until = 700, seed = 1 }\nreactions = ["
  for (s = 0; s < 200; s++) {
    a = name(s); b = name(s + 1); c = name(s + 50)
    k = 10 ^ (s * 37 % 200 / 199 * 3 - 2)
    reaction(a, b, 1, k " * " a " / (1 + " a " / 400)")
    reaction(b, a, 1, k " * " b " / (1 + " b " / 400)")
    d = name(s + 7); e = name(s + 57); inhibited = " / (1 + (" b " / 100)^2)"
    if (s % 2 && !formulas) reaction(a " + " c, d " + " e, 0.01)
    if (s % 4 == 1 && formulas) {
      reaction(a " + " c, d " + " e, 0, k / 50 " * " a " * " c inhibited)
      reaction(d " + " e, a " + " c, 0, k / 50 " * " d " * " e inhibited)
    }
  }
  print "]"
}
