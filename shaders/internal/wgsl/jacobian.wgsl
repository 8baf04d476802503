// An invocation computes one quad of one row of the Jacobian, into `sums`. The columns are the weights without padding.

struct Job {
  stride: u32,
  layers: u32,
  layer_count: u32,
  sites: u32,
  first_point: u32,
  points: u32,
  first_row: u32, // of those in `sums`
  size: u32, // the number of weights
}

fn entry(point: u32, column: u32) -> f32 {
  if column >= job.size {
    return 0.0;
  }
  var index = job.layer_count - 1u;
  while layer_at(index).column > column {
    index--;
  }
  let layer = layer_at(index);
  let i = (column - layer.column) / layer.outputs;
  let o = (column - layer.column) % layer.outputs;
  var sum = 0.0;
  for (var site = 0u; site < strands(layer); site += layer.channels) {
    let row = strand_row(layer, point, site);
    for (var c = 0u; c < layer.channels; c++) {
      var x = select(0.0, 1.0, c == 0u);
      if i < layer.inputs {
        x = operand(layer.given, layer.x + (row + c) * cover(layer.inputs, 4u) + i / 4u)[i % 4u];
      }
      sum += x * work[layer.d + (row + c) * cover(layer.outputs, 4u) + o / 4u][o % 4u];
    }
  }
  return sum;
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = workgroup_number(id) * 64u + lane;
  let quads = cover(job.size, 4u);
  if index / quads >= job.points {
    return;
  }
  var quad = vec4f();
  for (var j = 0u; j < 4u; j++) {
    quad[j] = entry(job.first_point + index / quads, index % quads * 4u + j);
  }
  sums[job.first_row * quads + index] = quad;
}
