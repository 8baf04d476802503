// Sums over a workgroup, in a fixed order.

const LANES = 64u;

var<workgroup> shares: array<vec4f, LANES>;

// Gives lane 0 the sum of every lane's share. All lanes must call it.
fn total(lane: u32, share: vec4f) -> vec4f {
  workgroupBarrier();
  shares[lane] = share;
  workgroupBarrier();
  var sum = vec4f();
  if lane == 0u {
    for (var i = 0u; i < LANES; i++) {
      sum += shares[i];
    }
  }
  return sum;
}
