// Where a group's points lie in each network's pass. job.sites holds, for each network, a list and its length; the list
// gives the first point of each site. A strand is one channel at one site.

fn strands(layer: Layer) -> u32 {
  return table[job.sites + 2u * layer.network + 1u] * layer.channels;
}

// The row of the layer's activations that holds a strand of a point.
fn strand_row(layer: Layer, point: u32, strand: u32) -> u32 {
  let start = table[table[job.sites + 2u * layer.network] + strand / layer.channels];
  return (start + point) * layer.channels + strand % layer.channels;
}
