"""One AL step on Helmholtz in PyTorch, with nested autograd as the paper's authors use it.

Reads a task as one line of JSON, and answers with its description. Then, for each line that holds a number, it takes
that many steps and answers with their seconds and the loss before the last.
"""

import ctypes
import json
import sys
import time
from pathlib import Path
from typing import Any

import torch


def blas() -> str:
    """Names the BLAS that this process has loaded, and the kernels that OpenBLAS chose."""
    maps = Path("/proc/self/maps")
    paths = {line.split()[-1] for line in maps.read_text().splitlines()} if maps.exists() else set()
    for path in sorted(paths):
        if "libopenblas" in path:
            core = ctypes.CDLL(path).openblas_get_corename
            core.restype = ctypes.c_char_p
            return f"OpenBLAS {core().decode()}"
    if any("/blas/libblas" in path for path in paths):
        sys.exit("PyTorch has the reference BLAS, which is no fair peer: install libopenblas0-pthread")
    others = [path for path in sorted(paths) if "blas" in path or "mkl" in path]
    return others[0] if others else "built-in BLAS"


def network(layers: list[dict[str, Any]]) -> torch.nn.Module:
    modules: list[torch.nn.Module] = []
    for given in layers:
        layer = torch.nn.Linear(len(given["w"][0]), len(given["w"]))
        layer.load_state_dict({"weight": torch.tensor(given["w"]), "bias": torch.tensor(given["b"])})
        modules += [layer, torch.nn.Tanh()]
    return torch.nn.Sequential(*modules[:-1])


def slope(values: torch.Tensor, points: torch.Tensor) -> torch.Tensor:
    return torch.autograd.grad(values.sum(), points, create_graph=True)[0]


def main() -> None:
    torch.set_num_threads(1)
    task = json.loads(sys.stdin.readline())
    net = network(task["weights"]["layers"])
    inside = torch.tensor(task["inside"], dtype=torch.float32, requires_grad=True)
    edge = torch.tensor(task["edge"], dtype=torch.float32)
    source = torch.tensor(task["source"], dtype=torch.float32)
    multipliers = torch.zeros(len(edge), requires_grad=True)
    moved = [*net.parameters(), multipliers]
    adam = torch.optim.Adam(
        [{"params": moved[:-1], "lr": task["rate"]}, {"params": moved[-1:], "lr": task["lambdaRate"], "maximize": True}]
    )

    def step() -> torch.Tensor:
        u = net(inside)[:, 0]
        first = slope(u, inside)
        residual = slope(first[:, 0], inside)[:, 0] + slope(first[:, 1], inside)[:, 1] + u - source
        violation = net(edge)[:, 0]
        equation, condition = residual.square().mean(), violation.square().mean()
        adam.zero_grad(set_to_none=True)
        (equation + task["beta"] * condition + (multipliers * violation).mean()).backward(inputs=moved)
        adam.step()
        return (equation + condition).detach()

    print(json.dumps({"detail": f"{torch.__version__}, {blas()}"}), flush=True)
    for line in sys.stdin:
        start = time.perf_counter()
        losses = [step() for _ in range(int(line))]
        print(json.dumps({"seconds": time.perf_counter() - start, "loss": losses[-1].item()}), flush=True)


if __name__ == "__main__":
    main()
