# Writes data/r-colors.json from R's own colour table: Rscript scripts/r-colors.R
hex <- rgb(t(col2rgb(colors())), maxColorValue = 255)
entries <- sprintf('  "%s": "%s"', colors(), hex)
writeLines(c("{", paste(entries, collapse = ",\n"), "}"), "data/r-colors.json")
