package plain

import "fmt"

// check verifies that each variable and label is bound once and used in its scope,
// that operands have the shapes that their operations take, and that only Force
// looks into a suspension.
func (p *Program) check() error {
	c := &checker{Program: p, bound: map[any]bool{}, visible: map[any]bool{}}
	for _, f := range p.Funcs {
		c.function(f)
		if c.fault != "" {
			return fmt.Errorf("in %s: %s", f.Name, c.fault)
		}
	}
	return nil
}

type checker struct {
	*Program
	bound, visible map[any]bool
	labels         map[*Label]bool
	results        []*Var
	fault          string
}

func (c *checker) require(ok bool, format string, args ...any) bool {
	if !ok && c.fault == "" {
		c.fault = fmt.Sprintf(format, args...)
	}
	return ok
}

// within checks t with more variables in scope.
func (c *checker) within(vs []*Var, t *Term) {
	for _, v := range vs {
		c.require(!c.bound[v] && v.Const == variable, "%s is bound twice", v.Name)
		c.bound[v], c.visible[v] = true, true
	}
	c.term(t)
	for _, v := range vs {
		delete(c.visible, v)
	}
}

func (c *checker) function(f *Func) {
	labels, results := c.labels, c.results
	c.labels, c.results = map[*Label]bool{}, f.Results
	c.within(f.Params, f.Body)
	c.labels, c.results = labels, results
}

// passed checks values that go to variables.
func (c *checker) passed(t *Term, from, to []*Var) {
	if !c.require(len(from) == len(to), "%s passes %d values for %d", t.Op, len(from), len(to)) {
		return
	}
	for i, v := range from {
		c.require(v.Shape == to[i].Shape, "%s passes %s for %s", t.Op, v.Shape, to[i].Shape)
		c.require(v.Buffer == to[i].Buffer || v.Const == undefined, "%s mixes up a list and a buffer", t.Op)
		c.require(!v.Lazy || to[i].Lazy, "%s passes the suspension %s for a value", t.Op, v.Name)
	}
}

func (c *checker) shaped(t *Term, vs []*Var, shapes ...*Shape) {
	if c.require(len(vs) == len(shapes), "%s has %d operands for %d", t.Op, len(vs), len(shapes)) {
		for i, v := range vs {
			c.require(v.Shape == shapes[i], "%s has %s for %s", t.Op, v.Shape, shapes[i])
		}
	}
}

func (c *checker) term(t *Term) {
	if !c.require(!c.bound[t], "a term %s is shared", t.Op) {
		return
	}
	c.bound[t] = true
	for i, v := range t.Args {
		c.require(v.Const != variable || c.visible[v], "%s uses %s outside its scope", t.Op, v.Name)
		c.require(!v.Lazy || t.takesSuspension(i), "%s looks into the suspension %s", t.Op, v.Name)
	}
	if t.hasCode() {
		c.function(t.Func)
	}
	c.operation(t)
	for _, l := range t.Labels {
		c.require(!c.bound[l], "a label is bound twice")
		c.bound[l], c.labels[l] = true, true
	}
	if c.require((t.Next != nil) == (t.Op.isStatement() || t.Op == Join), "%s is wrongly continued", t.Op) && t.Next != nil {
		c.within(t.Vars, t.Next)
	}
	for _, a := range t.Arms {
		c.within(a.Vars, a.Body)
	}
	for _, l := range t.Labels {
		c.within(l.Params, l.Body)
	}
	for _, l := range t.Labels {
		delete(c.labels, l)
	}
}

// takesSuspension reports whether operand i may be lazy.
func (t *Term) takesSuspension(i int) bool {
	switch t.Op {
	case Copy, Call, Make, Fill, Force, Jump, Return, Push:
		return true
	case Apply, Append:
		return i == 1
	}
	return false
}

func (c *checker) operation(t *Term) {
	switch t.Op {
	case Copy:
		c.passed(t, t.Args, t.Vars)
	case Call:
		c.passed(t, t.Args, t.Func.Params)
		c.passed(t, t.Func.Results, t.Vars)
	case Return:
		c.passed(t, t.Args, c.results)
	case Jump:
		c.require(c.labels[t.Label], "a jump leaves the scope of its label")
		c.passed(t, t.Args, t.Label.Params)
	case Prim:
		var params []*Shape
		for _, param := range t.Prim.Params {
			params = append(params, c.operand(param))
		}
		c.shaped(t, t.Args, params...)
		c.shaped(t, t.Vars, c.operand(t.Prim.Result))
	case Make:
		c.shaped(t, t.Args, t.Vars[0].Shape.variants()[t.Tag]...)
	case Delay:
		c.shaped(t, t.Func.Results, t.Vars[0].Shape)
	case Force, Contents, Reversed:
		c.shaped(t, t.Args, t.Vars[0].Shape)
	case Append, Prefix, Skip, PushAll:
		c.shaped(t, t.Args, t.Vars[0].Shape, t.Vars[0].Shape)
	case Lambda:
		c.shaped(t, vars(t.Func.Params[0], t.Func.Results[0]), t.Vars[0].Shape.args...)
	case Apply:
		c.shaped(t, vars(t.Args[1], t.Vars[0]), t.Args[0].Shape.args...)
	case Raise:
		c.shaped(t, t.Args, c.Text)
	case Switch:
		c.arms(t)
	}
}

func (c *checker) arms(t *Term) {
	subject, cases := t.Args[0].Shape, 0
	for i, a := range t.Arms {
		c.require(len(a.Cases) > 0 || i == len(t.Arms)-1, "a default is not the last arm")
		for _, k := range a.Cases {
			cases++
			c.shaped(t, vars(k), subject)
		}
		if len(a.Vars) > 0 && c.require(len(a.Cases) == 1, "an arm with fields has several cases") {
			c.shaped(t, a.Vars, subject.variants()[a.Cases[0].Tag]...)
		}
	}
	c.require(t.Partial || len(t.Arms[len(t.Arms)-1].Cases) == 0 || cases == len(subject.variants()), "a switch on %s is not exhaustive", subject)
}
