// One AL step on Helmholtz in TensorFlow.js. It has no jit and no forward mode.

import { setWasmPaths } from "@tensorflow/tfjs-backend-wasm";
import "@tensorflow/tfjs-backend-webgpu";
import * as tf from "@tensorflow/tfjs-core";
import "@tensorflow/tfjs-core/dist/register_all_gradients";

setWasmPaths("/tfjs/");

function network(layers, points) {
  return layers.reduce((h, { w, b }, i) => {
    const z = tf.add(tf.matMul(h, w), b);
    return i < layers.length - 1 ? tf.tanh(z) : z;
  }, points);
}

// Δu + u with u, u_x, u_y and Δu carried through the layers by hand, which is Alpinn's own algorithm.
function operator(layers, points, axes) {
  let [h, hx, hy, laplacian] = [points, ...axes, null];
  for (const { w, b } of layers.slice(0, -1)) {
    const [zx, zy] = [tf.matMul(hx, w), tf.matMul(hy, w)];
    h = tf.tanh(tf.add(tf.matMul(h, w), b));
    const slope = tf.sub(1, tf.square(h));
    const bend = tf.mul(tf.mul(h, -2), tf.add(tf.square(zx), tf.square(zy)));
    laplacian = tf.mul(slope, laplacian ? tf.add(bend, tf.matMul(laplacian, w)) : bend);
    [hx, hy] = [tf.mul(slope, zx), tf.mul(slope, zy)];
  }
  return network(layers.slice(-1), tf.add(h, laplacian));
}

export async function open(task, backend) {
  tf.enableProdMode();
  if (!(await tf.setBackend(backend))) {
    throw new Error(`TensorFlow.js has no ${backend} back end here`);
  }
  const [inside, edge] = [tf.tensor(task.inside), tf.tensor(task.edge)];
  const source = tf.tensor(task.source, [task.source.length, 1]);
  const axes = [[1, 0], [0, 1]].map((axis) => tf.tensor(task.inside.map(() => axis)));
  const layers = task.weights.layers.map(({ w, b }) => ({ w: tf.variable(tf.transpose(w)), b: tf.variable(tf.tensor(b)) }));
  const multipliers = tf.variable(tf.zeros([task.edge.length, 1]));
  const weights = layers.flatMap(({ w, b }) => [w, b]);
  const [descent, ascent] = [task.rate, -task.lambdaRate].map((rate) => tf.train.adam(rate, 0.9, 0.999, 1e-8));

  let loss = null;
  const lagrangian = () => {
    const equation = tf.mean(tf.square(tf.sub(operator(layers, inside, axes), source)));
    const violation = network(layers, edge);
    const condition = tf.mean(tf.square(violation));
    loss?.dispose();
    loss = tf.keep(tf.add(equation, condition));
    return tf.addN([equation, tf.mul(condition, task.beta), tf.mean(tf.mul(multipliers, violation))]);
  };
  const step = () => {
    const { grads } = tf.variableGrads(lagrangian, [...weights, multipliers]);
    const of = (variables) => variables.map(({ name }) => ({ name, tensor: grads[name] }));
    descent.applyGradients(of(weights));
    ascent.applyGradients(of([multipliers]));
  };

  return async (steps) => {
    for (let i = 0; i < steps; i++) {
      tf.tidy(step);
    }
    await multipliers.data(); // the last thing that a step writes
    return (await loss.data())[0];
  };
}
