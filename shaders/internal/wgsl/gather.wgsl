// An invocation adds up one quad of the gradient over the slices, in their order. The gradient follows the weights.

struct Job {
  stride: u32,
  size: u32, // of the weights, in quads
  slices: u32,
  adding: u32, // 1 if an earlier batch has begun the gradient
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let quad = workgroup_number(id) * 64u + lane;
  if quad >= job.size {
    return;
  }
  var sum = vec4f();
  for (var slice = 0u; slice < job.slices; slice++) {
    sum += sums[slice * job.size + quad];
  }
  if job.adding != 0u {
    sum += weights[job.size + quad];
  }
  weights[job.size + quad] = sum;
}
