package problem

import (
	"maps"
	"math"

	"alpinn/internal/expr"
	"alpinn/internal/syntax"
)

// derived are the functions of one argument that are written with those of package expr.
var derived = map[string]func(g *expr.Graph, x *expr.Node) *expr.Node{
	"cot":    func(g *expr.Graph, x *expr.Node) *expr.Node { return g.Div(g.Call("cos", x), g.Call("sin", x)) },
	"sec":    reciprocal("cos"),
	"csc":    reciprocal("sin"),
	"coth":   reciprocal("tanh"),
	"csch":   reciprocal("sinh"),
	"log10":  func(g *expr.Graph, x *expr.Node) *expr.Node { return g.Div(g.Call("log", x), g.Const(math.Ln10)) },
	"log2":   func(g *expr.Graph, x *expr.Node) *expr.Node { return g.Div(g.Call("log", x), g.Const(math.Ln2)) },
	"log1p":  func(g *expr.Graph, x *expr.Node) *expr.Node { return g.Call("log", g.Add(g.Const(1), x)) },
	"expm1":  func(g *expr.Graph, x *expr.Node) *expr.Node { return g.Sub(g.Call("exp", x), g.Const(1)) },
	"square": func(g *expr.Graph, x *expr.Node) *expr.Node { return g.Pow(x, g.Const(2)) },
	"asinh":  areaFunction(1),
	"acosh":  areaFunction(-1),
	"atanh": func(g *expr.Graph, x *expr.Node) *expr.Node {
		return g.Scale(0.5, g.Call("log", g.Div(g.Add(g.Const(1), x), g.Sub(g.Const(1), x))))
	},
	"cbrt": func(g *expr.Graph, x *expr.Node) *expr.Node {
		return g.Mul(g.Call("sign", x), g.Pow(g.Call("abs", x), g.Const(1.0/3)))
	},
}

func reciprocal(name string) func(*expr.Graph, *expr.Node) *expr.Node {
	return func(g *expr.Graph, x *expr.Node) *expr.Node { return g.Div(g.Const(1), g.Call(name, x)) }
}

// areaFunction is log(x + √(x² + c)).
func areaFunction(c float64) func(*expr.Graph, *expr.Node) *expr.Node {
	return func(g *expr.Graph, x *expr.Node) *expr.Node {
		return g.Call("log", g.Add(x, g.Call("sqrt", g.Add(g.Mul(x, x), g.Const(c)))))
	}
}

func (c *compiler) call(n *syntax.Node) value {
	switch word, _ := syntax.LookUp(n.Text); {
	case word.Group == syntax.Shape:
		return c.primitive(n)
	case word.Group == syntax.Operator:
		return c.operator(n)
	case n.Text == "if":
		return value{scalar: c.choice(n)}
	case n.Text == "sum":
		return value{scalar: c.sum(n)}
	case n.Text == "integral":
		return value{scalar: c.integral(n)}
	case n.Text == "dot":
		fitted := c.normalFits
		c.normalFits = true
		a, b := c.lower(n.Args[0]), c.lower(n.Args[1])
		c.normalFits = fitted
		return value{scalar: c.dot(a, b, n)}
	case n.Text == "abs":
		v := c.numeric(n.Args[0])
		if v.vector != nil {
			return value{scalar: c.g.Call("sqrt", c.dot(v, v, n))}
		}
		return value{scalar: c.g.Call("abs", v.scalar)}
	}
	return value{scalar: c.elementary(n)}
}

func (c *compiler) elementary(n *syntax.Node) *expr.Node {
	g, args := c.g, make([]*expr.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = c.scalar(arg)
	}
	x := args[0]
	switch n.Text {
	case "pow":
		return g.Pow(x, args[1])
	case "hypot":
		return g.Call("sqrt", g.Add(g.Mul(x, x), g.Mul(args[1], args[1])))
	case "heaviside":
		return g.If(g.Test(expr.Less, x, g.Const(0)), g.Const(0), g.Const(1))
	case "factorial":
		if x.Op != expr.Const && (!c.trial || !x.Has(expr.Bound)) {
			c.fail(n.Span, "a factorial needs a known number")
		}
		return g.Const(math.Gamma(x.Value + 1))
	case "min", "max":
		if len(args) > syntax.MaxChain {
			c.fail(n.Span, "this goes past the limit on nesting, %d operations in a chain", syntax.MaxChain)
		}
		for _, y := range args[1:] {
			x = g.Call(n.Text, x, y)
		}
		return x
	}
	if f := derived[n.Text]; f != nil {
		return f(g, x)
	}
	return g.Call(n.Text, args...)
}

// choice leaves a branch that is never taken alone, since it may divide by zero.
func (c *compiler) choice(n *syntax.Node) *expr.Node {
	switch test := c.test(n.Args[0]); {
	case test.Is(0):
		return c.scalar(n.Args[2])
	case test.Op == expr.Const:
		return c.scalar(n.Args[1])
	default:
		return c.g.If(test, c.scalar(n.Args[1]), c.scalar(n.Args[2]))
	}
}

// under lowers the body of a sum or an integral with its variable bound.
func (c *compiler) under(n *syntax.Node, bound *expr.Node) *expr.Node {
	name := n.Args[1]
	if name.Kind != syntax.Name {
		c.fail(name.Span, "the second argument of %s is the name that it runs over", n.Text)
	}
	outer := c.frame
	c.bound = append(c.bound[:len(c.bound):len(c.bound)], binding{name.Text, bound})
	if _, hides := c.params[name.Text]; hides {
		c.params = maps.Clone(c.params)
		delete(c.params, name.Text)
	}
	body := c.scalar(n.Args[0])
	c.bound, c.params = outer.bound, outer.params
	return body
}

func (c *compiler) sum(n *syntax.Node) *expr.Node {
	if last := n.Args[3]; last.Kind == syntax.Name && last.Text == "inf" {
		c.Errorf(last.Span, "a sum cannot go to infinity: stop it where its terms have become small").Replace(last.Span, "200")
		panic(giveUp{})
	}
	if c.trial && (c.scalar(n.Args[2]).Has(expr.Bound) || c.scalar(n.Args[3]).Has(expr.Bound)) {
		return c.g.NewBound()
	}
	first, last := c.constant(n.Args[2], "the start of a sum"), c.constant(n.Args[3], "the end of a sum")
	switch {
	case last-first >= MaxSumTerms || math.Abs(first) > 1e15:
		c.fail(n.Span, "this sum goes past the limit on expansion, %d terms", MaxSumTerms)
	case first != math.Round(first) || last != math.Round(last):
		c.fail(n.Args[2].To(n.Args[3].Span), "a sum runs over whole numbers")
	}
	var terms []*expr.Node
	for k := first; k <= last; k++ {
		terms = append(terms, c.under(n, c.g.Const(k)))
	}
	return c.total(terms)
}

func (c *compiler) integral(n *syntax.Node) *expr.Node {
	if len(n.Args) == 1 {
		return c.overDomain(c.scalar(n.Args[0]), n)
	}
	from, to := c.limit(n.Args[2]), c.limit(n.Args[3])
	bound, variable := c.g.NewBound(), c.variableIndex(n.Args[1].Text)
	body := c.under(n, bound)
	if variable >= 0 && body.Has(expr.Field, expr.Var) { // definitions speak of the variable itself
		v := c.Variables[variable]
		if body.Has(expr.Field) && len(c.Variables) == 1 && from.Is(v.Lo) && to.Is(v.Hi) {
			return c.overDomain(c.g.Substitute(body, bound, c.g.Var(variable)), n)
		}
		body = c.g.Substitute(body, c.g.Var(variable), bound)
	}
	if body.Has(expr.Field, expr.Mark) {
		c.fail(n.Span, "an unknown can be integrated only over the whole domain, as in integral(u^2) = 1")
	}
	cost := integralSteps * size(body)
	for _, inner := range expr.Collect(expr.Integral, body) {
		if cost += doubleIntegral * (1 + size(inner)/16); inner.Args[0].Has(expr.Integral) {
			c.fail(n.Span, "integrals go past the limit on nesting, 2 deep")
		}
	}
	c.spend(cost, n.Span)
	return c.g.Integral(body, bound, from, to)
}

func (c *compiler) limit(n *syntax.Node) *expr.Node {
	end, sign := n, 1
	if n.Kind == syntax.Negate {
		end, sign = n.Args[0], -1
	}
	if end.Kind == syntax.Name && end.Text == "inf" && c.Role("inf") == syntax.NoName {
		return c.g.Const(math.Inf(sign))
	}
	limit := c.scalar(n)
	if limit.Has(expr.Field, expr.Mark) {
		c.fail(n.Span, "the limit of an integral cannot hold an unknown")
	}
	return limit
}

func (c *compiler) overDomain(integrand *expr.Node, n *syntax.Node) *expr.Node {
	if integrand.Has(expr.Mark, expr.Normal) {
		c.fail(n.Span, "an integral over the domain cannot hold another, or a normal")
	}
	c.integrands = append(c.integrands, integrand)
	return c.g.Leaf(expr.Mark, len(c.integrands)-1)
}
