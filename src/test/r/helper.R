library(patchworksim)
local_edition(3)

decay <- list(
  parameters = list(k = 1),
  species = "N",
  reactions = list(list(name = "death", equation = "N -> 0", rate = "k")),
  initial = list(N = 100),
  run = list(until = 1, seed = 1)
)
endless <- list(
  species = "N",
  reactions = list(list(equation = "0 -> N", rate = 9), list(equation = "N -> 0", rate = 1)),
  run.until = 1e12
)

engine_process <- function() patchworksim:::engine$process
