// Sums outer products with no workgroup memory: an invocation reads DOWN + ACROSS quads of each row of its slice.

const THREADS = 64u;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = workgroup_number(id) * THREADS + lane;
  let wide = cover(job.d_quads, ACROSS);
  let tiles = wide * cover(job.x_quads, DOWN);
  let down = index % tiles / wide * DOWN;
  let across = index % wide * ACROSS;
  if index / tiles >= job.pair_count * job.slices || (GRAM && across >= job.x_start + down + DOWN) {
    return;
  }
  let share = share_at(index / tiles);

  var sum: array<array<Block, ACROSS>, DOWN>;
  for (var row = share.start; row < share.end; row++) {
    var d: array<vec4f, ACROSS>;
    for (var o = 0u; o < ACROSS; o++) { // unroll
      d[o] = work[share.d + row * job.d_quads + across + o];
    }
    for (var i = 0u; i < DOWN; i++) { // unroll
      let x = operand(GIVEN, share.x + row * job.x_width + down + i);
      for (var o = 0u; o < ACROSS; o++) { // unroll
        for (var j = 0u; j < 4u; j++) { // unroll
          sum[i][o][j] += x[j] * d[o];
        }
      }
    }
  }

  for (var i = 0u; i < DOWN; i++) { // unroll
    for (var o = 0u; o < ACROSS; o++) { // unroll
      store(share, down + i, across + o, sum[i][o]);
    }
  }
}
