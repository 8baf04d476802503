// The reverse product's two ends: the adjoint of h is Σ dWᵀ over the layers that read h, and pull, which is generated
// from the jet, turns it into the adjoint of z.

const SKIP = false; // whether this layer skips
const CARRY = false; // whether a layer that reads it does

// Row j of the 4 × 4 block of the source's W that leads from a quad of this layer to quad k of the source.
fn weight(source: Source, k: u32, quad: u32, j: u32) -> vec4f {
  return weights[source.matrix + (4u * quad + j) * source.quads + k];
}

fn times(block: mat4x4f, d: vec4f) -> vec4f {
  return d * block;
}

fn finish(point: u32, quad: u32, product: Jet) {
  let at = point * CHANNELS * job.quads + quad;
  var adjoint = product;
  if CARRY {
    for (var s = 0u; s < job.source_count; s++) {
      let carry = source_at(s).carry;
      if carry != NONE {
        for (var c = 0u; c < CHANNELS; c++) { // unroll
          adjoint[c] += work[carry + at + c * job.quads];
        }
      }
    }
  }
  var z: Jet;
  for (var c = 0u; c < CHANNELS; c++) { // unroll
    z[c] = work[job.z + at + c * job.quads];
    if SKIP {
      work[job.skip + at + c * job.quads] = adjoint[c];
    }
  }
  let d = pull(z, adjoint);
  for (var c = 0u; c < CHANNELS; c++) { // unroll
    work[job.z + at + c * job.quads] = d[c];
  }
}
