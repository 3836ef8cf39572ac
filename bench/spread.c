/* Reference values for "validate spread": how often one mutant on the 4x4 periodic grid of Fig. 3
 * grows to ten before it is lost. The plain direct method, sharing no code with Patchwork.
 *
 *   cc -O2 spread.c -o spread && ./spread X|Y MIGRATION DIFFUSION RUNS
 */
#include <stdio.h>
#include <stdlib.h>

enum { X, Y, Q, PATCHES = 16, CHANNELS = 9, TARGET = 10 };
static const int SPECIES[CHANNELS] = {X, Y, Q, X, Y, Q, X, Y, Q}; /* gains, losses, hops */
static double n[PATCHES][3], rate[PATCHES][CHANNELS], total[PATCHES], migration, diffusion;

static void update(int patch) {
  double x = n[patch][X], y = n[patch][Y], q = n[patch][Q];
  double good = 1.58e-5 * q / 4, crowding = 1e-6 * (x + y) / 4;
  double rates[CHANNELS] = {x * (6.94e-6 * (1 - 0.06) + good), y * (6.94e-6 + good), 1e-4 * x,
                            x * crowding,      y * crowding,      0.002 * q,
                            4 * migration * x, 4 * migration * y, 4 * diffusion * q};
  total[patch] = 0;
  for (int c = 0; c < CHANNELS; c++) total[patch] += rate[patch][c] = rates[c];
}

static int pick(const double *weights, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum += weights[i];
  double left = drand48() * sum;
  int i = 0;
  while (i < count - 1 && (left -= weights[i]) >= 0) i++;
  return i;
}

/* Only the order of events matters, so no time is kept. */
static int spreads(int mutant) {
  for (int patch = 0; patch < PATCHES; patch++) {
    n[patch][X] = mutant == Y ? 124 : 0;
    n[patch][Y] = mutant == X ? 28 : 0;
    n[patch][Q] = mutant == Y ? 6 : 0;
    n[patch][mutant] = patch == 0;
    update(patch);
  }
  int mutants = 1;
  while (mutants > 0 && mutants < TARGET) {
    int patch = pick(total, PATCHES), channel = pick(rate[patch], CHANNELS);
    int species = SPECIES[channel], change = channel < 3 ? 1 : -1;
    n[patch][species] += change;
    update(patch);
    if (channel >= 6) {
      int step = drand48() < 0.5 ? 1 : 3, row = patch / 4, column = patch % 4;
      int next = drand48() < 0.5 ? (row + step) % 4 * 4 + column : row * 4 + (column + step) % 4;
      n[next][species]++;
      update(next);
    } else if (species == mutant) {
      mutants += change;
    }
  }
  return mutants == TARGET;
}

int main(int argc, char **argv) {
  if (argc != 5) return fputs("usage: spread X|Y MIGRATION DIFFUSION RUNS\n", stderr), 2;
  migration = atof(argv[2]);
  diffusion = atof(argv[3]);
  srand48(1);
  int count = 0;
  for (int run = atoi(argv[4]); run > 0; run--) count += spreads(argv[1][0] == 'X' ? X : Y);
  printf("%d\n", count);
}
