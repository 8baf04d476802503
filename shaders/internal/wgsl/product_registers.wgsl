// Multiplies with no workgroup memory: an invocation reads its operands from the buffers, and keeps
// POINTS × CHANNELS × QUADS quads of the result in registers. What it reads past an edge is never stored.

const THREADS = 64u;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = workgroup_number(id) * THREADS + lane;
  let across = cover(job.quads, QUADS);
  let point = index / across * POINTS;
  let quad = index % across * QUADS;
  if point >= job.points {
    return;
  }

  for (var s = 0u; s < job.source_count; s++) {
    let source = source_at(s);
    let start = source.at + point * CHANNELS * source.quads;
    for (var k = 0u; k < source.quads; k++) {
      var block: array<mat4x4f, QUADS>;
      for (var q = 0u; q < QUADS; q++) { // unroll
        block[q] = mat4x4f(weight(source, k, quad + q, 0u), weight(source, k, quad + q, 1u),
          weight(source, k, quad + q, 2u), weight(source, k, quad + q, 3u));
      }
      for (var p = 0u; p < POINTS; p++) { // unroll
        for (var c = 0u; c < CHANNELS; c++) { // unroll
          let x = operand(GIVEN, start + (p * CHANNELS + c) * source.quads + k);
          for (var q = 0u; q < QUADS; q++) { // unroll
            sum[p * QUADS + q][c] += times(block[q], x);
          }
        }
      }
    }
  }

  finish_all(point, quad, 1u);
}
