package policy

import (
	"cmp"
	"strconv"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
)

// A Tree is the process tree of one pass. It is made depth first, so the set of the
// thesis (§7.3) becomes a tree, and a configuration is compared with its ancestors only.
type Tree struct {
	*driving.Driver
	*Policy
	try Trial
	// Configs has every configuration after its ancestors.
	Configs []*Config
	memo    map[memoKey]*Config
	// Size is that of the residual code so far.
	Size   int
	places map[uint64]*place
	// seen has the pairs of code and known data that have met.
	seen map[uint64]bool
	// telling has the residual values that are of use to a consumer.
	telling map[flat.Expr]bool
	// fittings has the calls that are being driven for a form.
	fittings map[uint64]*fitting
	// Unsettled says that the policy has changed since code was made by it.
	Unsettled bool
	// Draft says that a path has been left unfinished, which MayDraft allows. Then the pass only serves the policy.
	MayDraft, Draft bool
	// remade counts the joined places whose function has turned out to be too special.
	remade int
	// RootEvents came before the first configuration.
	RootEvents []Event

	// While restart is set, driving returns at once, with dummy code.
	restart *restart
}

// A Trial drives a graph on its own, and takes back what that has written unless keep accepts the code.
type Trial func(root *node, at Path, keep func(flat.Expr) bool)

// NewTree begins a pass.
func NewTree(d *driving.Driver, p *Policy, try Trial) *Tree {
	return &Tree{
		Driver: d, Policy: p, try: try,
		memo: map[memoKey]*Config{}, places: map[uint64]*place{}, seen: map[uint64]bool{}, telling: map[flat.Expr]bool{},
		fittings: map[uint64]*fitting{},
	}
}

// A restart unwinds to an ancestor, which becomes a call of its generalization. If
// there is none, the policy has changed, and the ancestor is driven again.
type restart struct {
	target  *Config
	general *Generalize
}

// Unwinds reports whether an ancestor is to start again, so that the code below it does not matter.
func (t *Tree) Unwinds() bool { return t.restart != nil }

// Variant returns the configuration whose term differs only in its variables, or nil.
func (t *Tree) Variant(term *abstraction.Term, at Path) *Config {
	return t.memo[memoKey{term.Key, at.Running, at.Form}]
}

// A memoKey identifies variants. Code for an action that is being run, or for a form, serves no other.
type memoKey struct {
	term    string
	running bool
	form    *Form
}

// A Config is a node of the process tree, and a residual function.
type Config struct {
	ID      int
	Params  []*flat.Local
	Body    flat.Expr
	Origin  *flat.Func
	Term    *abstraction.Term // nil for the body of a partial call
	Kind    driving.StopKind
	address address
	// cut is the number of inner frames that it makes a call of, if any.
	cut int
	exemption

	From Path
	// size is that of the pass when the configuration was met.
	size int
	// callers have code that calls it. It calls idleCalls without a step in between.
	callers, idleCalls []*Config
	// replaced says that it only calls what it has been generalized or cut to.
	// Discarded says that a restart has left it unfinished, or one that it calls.
	replaced, Discarded bool
	// Reachable says that the residual code calls it, and looping that its own code reaches a loop.
	Reachable, looping bool
	// No result of it is of use to a consumer as long as quiet is not finished.
	quiet *Config
	// Loops counts the descendants that fold to it; Gainful, those that save work on the way.
	Loops, Gainful int

	// Folds and events are for the report.
	Folds  []*Config
	Events []Event
}

func (c *Config) isObsolete() bool { return c.replaced || c.Discarded }

// Register makes the configuration for a term.
func (t *Tree) Register(term *abstraction.Term, kind driving.StopKind, at Path) *Config {
	c := t.NewConfig(t.OriginOf(term.Spine), at)
	c.Term, c.Kind, t.memo[memoKey{term.Key, at.Running, at.Form}] = term, kind, c
	for _, frame := range term.Spine {
		frame.Birth = cmp.Or(frame.Birth, int32(c.ID+1))
	}
	for _, param := range term.Params {
		c.Params = append(c.Params, param.Var)
	}
	return c
}

// NewConfig adds a configuration that has no term yet.
func (t *Tree) NewConfig(origin *flat.Func, at Path) *Config {
	c := &Config{ID: len(t.Configs), Origin: origin, From: at, size: t.Size}
	t.Configs = append(t.Configs, c)
	at.calls(c)
	return c
}

// Finish gives a configuration its body, which is dummy code if a restart is unwinding past it.
func (t *Tree) Finish(c *Config, body flat.Expr) {
	c.looping = t.hasLoop(body)
	c.Body = body
	if t.restart != nil {
		t.discard(c, t.restart.target)
	}
}

// discard forgets a configuration that has grown from an ancestor, and those that call it.
// All other functions stay: the ancestor will mean the same with its new body.
func (t *Tree) discard(c, ancestor *Config) {
	if c.Discarded || c.ID <= ancestor.ID {
		return
	}
	c.Discarded = true
	if c.Term != nil {
		delete(t.memo, memoKey{c.Term.Key, c.From.Running, c.From.Form})
	}
	for _, caller := range c.callers {
		t.discard(caller, ancestor)
	}
}

// Fold notes that a path calls the function of a configuration that has been met before.
func (t *Tree) Fold(c *Config, at Path) {
	if at.spins(c) {
		panic("pe: a fold without a step")
	}
	at.calls(c)
	if c.Body == nil {
		c.Loops++
		if at.Gains > c.From.Gains {
			c.Gainful++
		}
	}
	if t.Explain && at.Parent != nil {
		at.Parent.Folds = append(at.Parent.Folds, c)
	}
}

// OriginOf picks the function that a residual one is named after: the innermost
// on the stack that is recursive, if possible one of the user's.
func (t *Tree) OriginOf(spine []*node) (origin *flat.Func) {
	best := -1
	for _, frame := range spine {
		f, rank := t.Op(frame).Owner, 0
		if f == nil || f.Body == nil {
			continue
		}
		if t.Graph.Recursive(f.Name) {
			rank += 2
		}
		if f.InUserCode() {
			rank++
		}
		if rank >= best {
			origin, best = f, rank
		}
	}
	return origin
}

// ConfigModule is the provisional module of the functions of configurations. No program has it.
const ConfigModule = "#config"

// ConfigName returns the provisional name of a configuration's function.
func ConfigName(id int) flat.QName { return flat.QName{Module: ConfigModule, Name: strconv.Itoa(id)} }

// ConfigID is the inverse of [ConfigName].
func ConfigID(name flat.QName) (id int, ok bool) {
	id, err := strconv.Atoi(name.Name)
	return id, err == nil && name.Module == ConfigModule
}
