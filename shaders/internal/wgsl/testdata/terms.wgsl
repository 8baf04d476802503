fn evaluate(point: u32) {
  let in0 = read_at(0u, point);
  let in1 = find_at(0u);
  let in2 = column_at(0u, point);
  var adjoints: array<f32, 2>;
  {
    let v0 = in1;
    let v1 = in0;
    let v2 = number(job.constants + 0u);
    let v3 = v1 * v1 * v1;
    let v4 = v0 * v3;
    let v5 = in2;
    let v6 = number(job.constants + 1u);
    let v7 = truth(v5 < v6);
    let v8 = call_sin(v1);
    let v9 = select(v5, v8, v7 != 0.0);
    let v10 = v4 - v9;
    let v11 = number(job.constants + 2u);
    let v12 = v1 * v1;
    let v13 = v0 * v12;
    let v14 = v2 * v13;
    let v15 = call_cos(v1);
    let v16 = number(job.constants + 3u);
    let v17 = select(v16, v15, v7 != 0.0);
    let v18 = v14 - v17;
    rows[row_of(0u, point)].residual = v10;
    if seeded(0u) {
      let adjoint = seed(0u, point, v10);
      adjoints[0] += adjoint * v18;
      adjoints[1] += adjoint * v3;
    }
  }
  if job.seeding == VALUES {
    return;
  }
  clear_adjoints(point);
  add_to_read(0u, point, adjoints[0]);
  add_to_find(0u, point, adjoints[1]);
}
