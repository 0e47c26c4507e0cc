# Makes mfilter.csv with mFilter 0.1.5. Run in this folder: Rscript mfilter.R
library(mFilter)
y <- 100 * log(read.csv("../../data/us_quarterly.csv")$gdp[1:120])
centred <- function(x) x - mean(x)
growth <- centred(c(0, diff(y)))
theta <- c(1, 0.4, 0.2)
cf <- function(x, root, ...) {
  cffilter(x, pl = 6, pu = 32, root = root, drift = root, ...)$cycle
}

out <- data.frame(
  hp = hpfilter(y, freq = 1600, type = "lambda")$cycle,
  hp_cutoff = hpfilter(y, freq = 32, type = "frequency")$cycle,
  hp_drift = hpfilter(y, freq = 100, type = "lambda", drift = TRUE)$cycle,
  bk = bkfilter(y, pl = 6, pu = 32, nfix = 12)$cycle,
  bk_highpass = bkfilter(y, pl = 2, pu = 32, nfix = 16, drift = TRUE)$cycle,
  bk_variable = bkfilter(y, pl = 6, pu = 32, nfix = 1, type = "variable")$cycle,
  dft = trfilter(y, pl = 6, pu = 24, drift = TRUE)$cycle,
  dft_highpass = trfilter(y, pl = 2, pu = 32, drift = FALSE)$cycle,
  cf_no_drift = cffilter(y, pl = 6, pu = 32, root = TRUE, drift = FALSE)$cycle,
  cf_highpass = cffilter(y, pl = 2, pu = 32, root = TRUE, drift = TRUE)$cycle
)
for (type in c("asymmetric", "symmetric", "fixed")) {
  nfix <- if (type == "fixed") 12 else 2
  out[[paste0("cf_", type)]] <- c(cf(y, TRUE, type = type, nfix = nfix))
  out[[paste0("cf_", type, "_ma")]] <- c(cf(y, TRUE, type = type, nfix = nfix, theta = theta))
  out[[paste0("cf_", type, "_stationary")]] <- c(cf(growth, FALSE, type = type, nfix = nfix))
  out[[paste0("cf_", type, "_stationary_ma")]] <-
    c(cf(growth, FALSE, type = type, nfix = nfix, theta = theta))
}
write.csv(round(out, 11), "mfilter.csv", row.names = FALSE)
