fn settle(z: vec4f) -> vec4f {
  return tanh4(z);
}

fn activate(z: Jet) -> Jet {
  let s0 = z[0];
  let s1 = (1.0 - s0) * (1.0 + s0);
  let s2 = -2.0 * s0 * s1;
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
  let s0 = z[0];
  let s1 = (1.0 - s0) * (1.0 + s0);
  let s2 = -2.0 * s0 * s1;
  let s3 = -2.0 * s0 * s2 + -2.0 * s1 * s1;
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
