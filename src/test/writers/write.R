# Writes the networks of write.py again, as R does.
for (stem in c("one-way", "two-way")) {
  edges <- read.csv(paste0(stem, ".csv"), encoding = "UTF-8")
  write.csv2(edges, paste0(stem, "-r.csv"), fileEncoding = "windows-1252")
  write.table(edges, gzfile(paste0(stem, "-r.txt.gz")))
  graph <- igraph::graph_from_data_frame(edges, stem == "one-way", c(edges$from[1], edges$to[1:11]))
  igraph::write_graph(graph, paste0(stem, "-r.gml"), "gml")
  igraph::write_graph(graph, paste0(stem, "-r.net"), "pajek")
  Matrix::writeMM(igraph::as_adjacency_matrix(graph, attr = "weight"), paste0(stem, "-r.mtx"))
}
