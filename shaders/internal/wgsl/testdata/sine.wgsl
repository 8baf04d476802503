fn settle(z: vec4f) -> vec4f {
  return z;
}

fn activate(z: Jet) -> Jet {
  let both = turn(z[0]);
  let s0 = both.sine;
  let s1 = 6.2831855e+00 * both.cosine;
  let s2 = -3.9478416e+01 * s0;
  var result: Jet;
  result[0] = s0;
  result[1] = s1 * z[1];
  result[2] = s1 * z[2];
  result[3] = s1 * z[3];
  result[3] += s2 * z[1] * z[1];
  result[3] += s2 * z[2] * z[2] * number(job.constants + 0u);
  return result;
}

fn pull(z: Jet, adjoint: Jet) -> Jet {
  let both = turn(z[0]);
  let s0 = both.sine;
  let s1 = 6.2831855e+00 * both.cosine;
  let s2 = -3.9478416e+01 * s0;
  let s3 = -3.9478416e+01 * s1;
  var result: Jet;
  result[0] = s1 * adjoint[0];
  result[0] += s2 * z[1] * adjoint[1];
  result[0] += s2 * z[2] * adjoint[2];
  result[0] += s2 * z[3] * adjoint[3];
  result[0] += s3 * z[1] * z[1] * adjoint[3];
  result[0] += s3 * z[2] * z[2] * adjoint[3] * number(job.constants + 0u);
  result[1] = s1 * adjoint[1];
  result[1] += s2 * z[1] * adjoint[3] * 2e+00;
  result[2] = s1 * adjoint[2];
  result[2] += s2 * z[2] * adjoint[3] * number(job.constants + 1u);
  result[3] = s1 * adjoint[3];
  return result;
}
