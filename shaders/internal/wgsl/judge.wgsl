// One invocation scores the step, and halts or says which copies of the weights are due. It counts the step.

const UNBEATEN = 1e38;

struct Job {
  stride: u32,
}

// 1 - eˣ for x < 0. Near 0 the subtraction would leave Adam's first corrections with four digits.
fn one_less_exp(x: f32) -> f32 {
  var series = 1.0;
  for (var n = 9.0; n > 1.0; n -= 1.0) {
    series = 1.0 + series * x / n;
  }
  return select(1.0 - exp(max(x, -30.0)), -x * series, x > -0.7);
}

fn offer(index: u32, score: f32, due: bool) {
  ledger.kept[index].due = u32(due);
  if due {
    ledger.kept[index].score = score;
    ledger.kept[index].step = ledger.step;
  }
}

@compute @workgroup_size(1)
fn main() {
  var score = 0.0;
  var watch = 0.0;
  var watched = false;
  var scored = ledger.halted == 0u;
  var seen = true;
  for (var i = 0u; i < ledger.term_count; i++) {
    let square = ledger.terms[i].square;
    if ledger.terms[i].role == WATCH {
      watch = max(watch, square);
      watched = true;
      seen = seen && is_finite(square);
    } else {
      score += square;
      scored = scored && is_finite(square);
    }
  }
  if !scored || !is_finite(score) || score >= UNBEATEN {
    ledger.halted = 1u;
    return;
  }
  offer(0u, score, true);
  offer(1u, score, score < ledger.kept[1].score);
  offer(2u, watch, watched && seen && watch < ledger.kept[2].score);
  ledger.step++;
  ledger.first_correction = one_less_exp(f32(ledger.step) * -0.10536051565782628); // ln 0.9
  ledger.second_correction = one_less_exp(f32(ledger.step) * -0.0010005003335835344); // ln 0.999
}
