package driving

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file lets a case or an application use a table, if it cannot tell the order of the entries or see those that are
// hidden. That is found out by trying it on an entry whose value and rest are unknown. A reader, like lookup,
// skips all keys but one. A writer, like a filter or a replacement, keeps or drops all keys but one.

// A reaction is what a frame f makes of an entry.
type reaction uint8

const (
	misreads reaction = iota // none of the following
	skips                    // f ((k, v) : rest) = f rest
	keeps                    // f ((k, v) : rest) = (k, v) : f rest
	changes                  // f ((k, v) : rest) = (k, w) : f rest
	replaces                 // f ((k, v) : rest) = (k, w) : rest, or just rest in a Map
	finds                    // f ((k, v) : rest) does not depend on rest
)

// A trial has the reaction to one entry.
type trial struct {
	entry
	reaction
	// old is the unknown v, and updated is w, if any.
	old, updated *node
	// strict says that f rest is evaluated first.
	strict bool
}

// consult takes a step of a frame that waits for a table. It reports whether it may.
func (r *runner) consult(frame *node) (st Stop, ok bool) {
	l := r.Op(frame.Arg(0)).link
	env := r.read(l, frame.Arg(0), map[*node]bool{})
	usual, special := r.tryAnyKey(frame, l)
	var kept []entry
	var own *trial
	drops, strict := false, false
	for _, e := range env.entries {
		t := usual
		if usual.reaction == misreads && !r.isTree(l) || slices.ContainsFunc(special, e.has) {
			t = r.try(frame, l, e, nil)
		}
		switch strict = strict || t.strict; {
		case t.reaction == skips:
			drops = true
		case t.reaction == keeps:
			kept = append(kept, e)
		case t.reaction == misreads || own != nil:
			return st, false
		default:
			own = &t
		}
	}
	switch {
	case env.end == frame.Arg(0) || own != nil && (own.reaction == finds && kept != nil || own.reaction == replaces && drops):
		return st, false
	case own == nil && kept == nil:
		r.write(frame, *withSubjectNode(frame, env.end))
	case own == nil || own.reaction != finds:
		return r.rewrite(frame, l, environment{entries: kept, end: env.end}, own, strict)
	case own.maybe.Kind == abstraction.Cons:
		r.write(frame, *withSubjectNode(frame, r.relink(l, own.key, own.maybe.Args[0], env.end.Thaw(), frame.At)))
	case len(env.entries) > 1: // so that a thunk does not keep the other values alive
		r.write(frame, *withSubjectNode(frame, l.table([]entry{own.entry}, env.end, frame.At)))
	default:
		return r.testPresence(own.maybe), true
	}
	return st, true
}

// rewrite replaces the frame of a writer by a table that has the entries which it keeps, and the one that it changes.
func (r *runner) rewrite(frame *node, l *link, env environment, own *trial, strict bool) (st Stop, ok bool) {
	end := withSubjectNode(frame, env.end)
	r.attempt(end)
	if end = end.Resolve(); strict && !end.IsValue() {
		return st, false
	}
	if own != nil {
		// An assignment needs no test, since it adds the entry that it would replace. Nor does a deletion.
		added := r.unlink(l, end)
		assigns := added != nil && own.has(added[l.key]) && added[l.value].Resolve() == own.updated && added[l.rest].Resolve() == env.end
		if own.maybe.Kind == abstraction.Cons {
			*own.old = r.Indirection(own.old, own.maybe.Args[0])
		} else if own.reaction != replaces || !assigns && (own.updated != nil || end != env.end) {
			return r.testPresence(own.maybe), true
		}
		if own.reaction == replaces {
			end = env.end
		}
		if own.updated != nil {
			env.entries = append(env.entries, entry{own.key, r.Construct(just, frame.At, own.updated)})
		}
	}
	return r.become(frame, l.table(env.entries, end, frame.At)), true
}

func (r *runner) testPresence(maybe *node) Stop {
	return Stop{Kind: StopTest, Subject: maybe, Flex: true, Heads: []*symbol{r.constructor(nothing), r.constructor(just)}}
}

// A Map is searched along one path, so no trial shows what these functions do with the keys other than their k.
var usualInMap = map[string]reaction{"lookup.go": skips, "insert.go": keeps, "insertWith.go": keeps, "alter.go": keeps}

// tryAnyKey finds the keys that a frame looks for, and whether it skips or keeps all others.
func (r *runner) tryAnyKey(frame *node, l *link) (usual trial, special []*node) {
	if o := r.Op(frame); r.isTree(l) {
		k := slices.IndexFunc(o.captured, func(x *flat.Local) bool { return x.Name == "k" })
		if o.inMap == misreads || r.attempt(frame.Args[1+k]).Kind != StopValue || !isOrdered(frame.Arg(1+k)) {
			return usual, nil
		}
		return trial{reaction: o.inMap, strict: o.inMap == keeps}, []*node{frame.Arg(1 + k)}
	}
	key := newUnknown()
	key.Facts.Stage = abstraction.Normal
	usual = r.try(frame, l, entry{key: key}, func(st Stop) bool {
		switch {
		case st.Subject != key || len(special) > 0:
			return false
		case st.Kind == StopText:
			special, *key.Facts = append(special, r.ComparedText(st)), key.Facts.Compared(r.ComparedText(st), false)
		case st.Kind == StopTest && len(st.Heads) == 1 && st.Rest && r.Fields(st.Heads[0]) == 0:
			special, *key.Facts = append(special, &node{Symbol: st.Heads[0]}), key.Facts.Without(st.Heads...)
		}
		return len(special) > 0
	})
	if usual.reaction != skips && usual.reaction != keeps {
		usual.reaction = misreads
	}
	return usual, special
}

// writesHidden reports whether a case on an unknown is a writer of an environment that has been hidden. That is left
// to run time too, as any writer of a Map is. To drive it would follow every shape that the environment may have.
func (r *runner) writesHidden(frame *node, o *op) bool {
	return o.inMap == keeps || r.Tabling == Hidden && !r.trying && slices.ContainsFunc(o.Heads, func(head *symbol) bool {
		l := r.ops[head.ID].link
		if l == nil || !slices.ContainsFunc(frame.Args[1:], func(arg *node) bool { return l.keys[idOf(arg)] }) {
			return false
		}
		usual, _ := r.tryAnyKey(frame, l)
		return usual.reaction == keeps
	})
}

// try finds the reaction of a frame to the key of an entry. It goes on from a stop if learn, which may be nil, says so.
func (r *runner) try(frame *node, l *link, e entry, learn func(Stop) bool) trial {
	t, rest, later := trial{entry: e, old: newUnknown()}, newUnknown(), newUnknown()
	if later.Facts.Stage = abstraction.Bound; r.isTree(l) {
		rest = r.Construct(mapTip, frame.At)
	}
	// recurs evaluates a node. If that comes to f rest, it goes on with later for that, and returns the number of frames.
	recurs := func(n *node) int {
		st := r.attempt(n)
		if learn != nil && learn(st) {
			st = r.attempt(n)
		}
		if len(st.Spine) == 0 || st.Focus().Symbol != frame.Symbol || st.Focus().Arg(0) != rest || !sameNodes(st.Focus().Args[1:], frame.Args[1:]) {
			return 0
		}
		*st.Focus() = r.Indirection(st.Focus(), later)
		r.attempt(n)
		return len(st.Spine)
	}
	result := withSubjectNode(frame, r.relink(l, e.key, t.old, rest, frame.At))
	t.strict = recurs(result) > 1
	if result = result.Resolve(); result.Sequence {
		r.attempt(result.Args[0])
	}
	uses := func(n *node) bool {
		return abstraction.Reaches(func(n *node) bool { return n == rest || n == later }, n)
	}
	parts := r.unlink(l, result)
	if parts != nil {
		r.attempt(parts[l.key])
	}
	switch {
	case result == later:
		t.reaction = skips
	case r.isTree(l) && result == rest:
		t.reaction = replaces
	case parts != nil && e.has(parts[l.key]) && (r.isTree(l) || uses(parts[l.rest])):
		recurs(parts[l.value])
		recurs(parts[l.rest])
		switch t.updated = parts[l.value].Resolve(); {
		case uses(t.updated):
		case parts[l.rest].Resolve() == rest && !t.strict:
			t.reaction = replaces
		case parts[l.rest].Resolve() == later && t.updated == t.old:
			t.reaction = keeps
		case parts[l.rest].Resolve() == later:
			t.reaction = changes
		}
	case !t.strict && !uses(result) && (!r.isTree(l) || result.IsValue()):
		t.reaction = finds
	}
	return t
}

// attempt evaluates a node a little way, as far as that has no effect.
func (d *Driver) attempt(n *node) Stop {
	return (&runner{Driver: d, pace: speculating, trying: true, fuel: idleFuel}).run(n)
}

func newUnknown() *node { return abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{}) }

// withSubjectNode returns a frame that waits for another node.
func withSubjectNode(frame, subject *node) *node {
	return &node{Symbol: frame.Symbol, Args: append([]*node{subject.Thaw()}, frame.Args[1:]...), At: frame.At}
}

func sameNodes(a, b []*node) bool {
	return slices.EqualFunc(a, b, func(m, n *node) bool { return m.Resolve() == n.Resolve() })
}
