table <- data.frame(supply = c(1.125, 2, 1), theta = c(2, 0.5, 7e139))
table$idle.lt <- with(table, supply / (supply + theta))
write.table(table, "r-table.txt")
write.table(table, "r-tabs.txt", sep = "\t", quote = FALSE)
write.table(table, "r-commas.csv", sep = ",")
write.csv2(table, "r-csv2.csv")
capture.output(print(table, digits = 15), file = "r-print.txt")
table$theta <- table$theta + 2i
write.csv(transform(table, idle.lt = supply / (supply + theta)), "r-complex.csv")
