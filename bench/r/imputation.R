# The paper's study for mice and Amelia, with their defaults and Rubin's rules.
# Usage, from the repository root: Rscript bench/r/imputation.R REPLICATES ROWS[,ROWS...] > imputation.tsv
suppressMessages({
  library(mice)
  library(Amelia)
})
source("bench/r/models.R")

# Each analysis gives an estimate and its variance on one completed data set.
analyses <- list(
  mean = function(d, graph) c(mean(d$X3), var(d$X3) / nrow(d)),
  regression = function(d, graph) {
    fit <- lm(if (graph == "G1") X3 ~ X1 + X2 else X3 ~ X1 + X2 + I(X2^2), d)
    c(coef(fit)[["X1"]], vcov(fit)["X1", "X1"])
  },
  effect = function(d, graph) {
    if (graph == "G1") {
      fit <- lm(X3 ~ X1 + X2, d)
      return(c(coef(fit)[["X2"]], vcov(fit)["X2", "X2"]))
    }
    fit <- lm(X3 ~ X1 * X2, d)
    contrast <- c(0, 0, 1, mean(d$X1))
    c(sum(contrast * coef(fit)), contrast %*% vcov(fit) %*% contrast + coef(fit)[[4]]^2 * var(d$X1) / nrow(d))
  }
)

imputers <- list(
  mice = function(d) complete(mice(d, printFlag = FALSE), "all"),
  # Amelia leaves a row with no value at all unimputed.
  Amelia = function(d) lapply(amelia(d, p2s = 0)$imputations, na.omit)
)

arguments <- commandArgs(trailingOnly = TRUE)
sizes <- as.integer(strsplit(arguments[2], ",")[[1]])
cat("task\tgraph\trows\tmethod\testimate\tlower\tupper\n")
for (replicate in seq_len(as.integer(arguments[1]))) {
  for (task in names(analyses)) for (graph in paste0("G", 1:4)) for (rows in sizes) {
    set.seed(replicate)
    data <- simulate_model(sprintf("examples/paper/%s-%s.model", graph, task), rows)
    for (method in names(imputers)) {
      try({
        fits <- sapply(suppressWarnings(imputers[[method]](data)), analyses[[task]], graph)
        pooled <- pool.scalar(fits[1, ], fits[2, ], n = rows)
        margin <- qt(0.975, pooled$df) * sqrt(pooled$t)
        cat(task, graph, rows, method, pooled$qbar, pooled$qbar - margin, paste0(pooled$qbar + margin, "\n"), sep = "\t")
      })
    }
  }
}
