// One AL step on Helmholtz in jax-js, compiled as a whole by jit.

import { blockUntilReady, defaultDevice, grad, init, jit, numpy as np, tree } from "@jax-js/jax";

// Every function here uses up its arguments, as jax-js has it: `.ref` keeps one for later.

function network(layers, points) {
  let h = points;
  layers.forEach(({ w, b }, i) => {
    h = np.matmul(h, w).add(b);
    h = i < layers.length - 1 ? np.tanh(h) : h;
  });
  return h;
}

// Δu + u with u, u_x, u_y and Δu carried through the layers by hand, which is Alpinn's own algorithm.
// Nesting jvp is shorter to write, and slower on both back ends.
function operator(layers, points, axes) {
  let [h, hx, hy, laplacian] = [points, ...axes, null];
  const last = layers.at(-1);
  for (const { w, b } of layers.slice(0, -1)) {
    const [zx, zy] = [np.matmul(hx, w.ref), np.matmul(hy, w.ref)];
    h = np.tanh(np.matmul(h, w.ref).add(b));
    const slope = np.subtract(1, np.square(h.ref));
    const bend = h.ref.mul(-2).mul(np.square(zx.ref).add(np.square(zy.ref)));
    laplacian = slope.ref.mul(laplacian ? bend.add(np.matmul(laplacian, w.ref)) : bend);
    [hx, hy] = [slope.ref.mul(zx), slope.mul(zy)];
    w.dispose();
  }
  tree.dispose([hx, hy]);
  return np.matmul(h.add(laplacian), last.w).add(last.b);
}

export async function open(task, backend) {
  if (!(await init(backend)).includes(backend)) {
    throw new Error(`jax-js has no ${backend} back end here`);
  }
  defaultDevice(backend);
  const matrix = (rows) => np.array(new Float32Array(rows.flat())).reshape([rows.length, -1]);
  const transposed = (rows) => rows[0].map((_, i) => rows.map((row) => row[i]));
  const data = {
    inside: matrix(task.inside),
    edge: matrix(task.edge),
    source: matrix(task.source),
    axes: [[1, 0], [0, 1]].map((axis) => matrix(task.inside.map(() => axis))),
  };

  const lagrangian = ({ layers, multipliers }, { inside, edge, source, axes }) => {
    const equation = np.square(operator(tree.ref(layers), inside, axes).sub(source)).mean();
    const violation = network(layers, edge);
    const condition = np.square(violation.ref).mean();
    return [equation.ref.add(condition.ref.mul(task.beta)).add(multipliers.mul(violation).mean()), equation.add(condition)];
  };

  let values = {
    layers: task.weights.layers.map(({ w, b }) => ({ w: matrix(transposed(w)), b: np.array(new Float32Array(b)) })),
    multipliers: matrix(task.edge.map(() => 0)),
  };
  const rates = { layers: values.layers.map(() => ({ w: -task.rate, b: -task.rate })), multipliers: task.lambdaRate };
  const zeros = () => tree.map((value) => np.zeros(value.shape), values);
  let [first, second, count] = [zeros(), zeros(), 0];

  const step = jit((old, oldFirst, oldSecond, c1, c2, given) => {
    const [gradient, loss] = grad(lagrangian, { hasAux: true })(tree.ref(old), given);
    const m = tree.map((mean, g) => mean.mul(0.9).add(g.ref.mul(0.1)), oldFirst, gradient);
    const v = tree.map((square, g) => square.mul(0.999).add(np.square(g).mul(0.001)), oldSecond, gradient);
    const move = (value, mean, square, rate) => value.add(mean.ref.div(c1.ref).div(np.sqrt(square.ref.div(c2.ref)).add(1e-8)).mul(rate));
    return [tree.map(move, old, m, v, rates), m, v, loss];
  });

  return async (steps) => {
    let loss = null;
    for (let i = 0; i < steps; i++) {
      count++;
      loss?.dispose();
      [values, first, second, loss] = step(values, first, second, 1 - 0.9 ** count, 1 - 0.999 ** count, tree.ref(data));
    }
    await blockUntilReady([values, first, second]);
    return (await loss.data())[0];
  };
}
