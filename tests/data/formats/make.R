# Writes the R files of this folder. All values are made up.
library(haven)
library(bit64)
library(data.table)
people <- data.frame(
  id = 1:4,
  wage = c(1.5, NA, Inf, -2),
  name = c("Muñoz", NA, iconv("Öckert", "UTF-8", "latin1"), "NA"),
  city = factor(c("b", "a", NA, "b"), levels = c("b", "a", "unused")),
  school = factor(c("high", "low", "low", NA), levels = c("low", "high"), ordered = TRUE),
  twin = c(TRUE, FALSE, NA, TRUE),
  born = as.Date(c("1969-12-31", "2000-02-29", NA, "1800-01-01")),
  seen = as.POSIXct(c("2020-01-02 03:04:05", NA, NA, NA), tz = "UTC"),
  long_id = as.integer64(c("9007199254740993", "9007199254740992", NA, "-5")),
  short_id = as.integer64(c(1, 2, NA, 2490000000)),
  spelled = as.character(11:14),
  sorted = sort(c(4, 2, 3, 1.5)),
  scaled = scale(c(1, 1, 3, 3), scale = FALSE))
people$health <- labelled(c(1, 2, tagged_na("a"), 1), c(good = 1, poor = 2, refused = tagged_na("a")),
                          label = "Own health")
people$age <- labelled_spss(c(30, 99, -1, 41), c(unknown = 99), na_values = 99, na_range = c(-9, -1))
people$visits <- list(1:2, "x", NULL, 3)
people$pair <- matrix(1:8, 4)
saveRDS(people, "people.rds")
saveRDS(people, "people-v2-bzip2.rds", version = 2, compress = "bzip2")
writeBin(serialize(people, NULL, xdr = FALSE), "people-native.rds")

small <- data.frame(x = c(1, 2), row.names = c("first", "second"))
table <- data.table(a = 5:7, b = c("p", "q", "r"))
waves <- list(one = small, note = "text")
compiled <- compiler::cmpfun(function(x, ...) { for (i in 1:3) x <- x + sum(i, ...); function() x })
model <- lm(a ~ 1, table)
others <- list(new.env(), sum, 1i, as.raw(1), quote(a + b), getClass("numeric"), asNamespace("stats"))
save(compiled, model, others, small, table, waves, file = "workspace.RData", compress = "xz")
