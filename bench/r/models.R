# Draws rows from a FlexMissing model file, whose lines are valid R once `~` is read as assignment.
simulate_model <- function(path, rows) {
  scope <- list2env(list(
    expit = plogis,
    normal = function(mean, sd) rnorm(rows, mean, sd),
    bernoulli = function(p) rbinom(rows, 1, p)
  ))
  nodes <- character()
  for (line in parse(path)) {
    name <- as.character(line[[2]])
    assign(name, eval(line[[3]], scope), scope)
    nodes <- c(nodes, name)
  }
  data <- as.data.frame(mget(nodes[!startsWith(nodes, "R_")], scope))
  for (indicator in nodes[startsWith(nodes, "R_")]) {
    data[get(indicator, scope) == 0, substring(indicator, 3)] <- NA
  }
  data
}
