package judge

// Residuation. A thread is a continuation. One runs until it ends or waits, and
// binding a variable runs its waiters at once, as Prolog's coroutines do.

// bind gives a free variable or a black hole its value.
func (j *judge) bind(x *cell, v *value, k func()) {
	if v.variable != nil {
		j.update(x, cell{alias: v.variable}, k)
	} else {
		j.update(x, cell{value: v}, k)
	}
}

func (j *judge) update(x *cell, to cell, k func()) {
	waiters := x.waiters
	set(j, x, to)
	j.schedule(k)
	for ; waiters != nil; waiters = waiters.tail {
		set(j, &j.waiting, j.waiting-1)
		j.schedule(waiters.head)
	}
	j.next()
}

func (j *judge) schedule(thread func()) { set(j, &j.ready, &list[func()]{j.later(thread), j.ready}) }

// later returns a thread that goes on with the running one's holes.
func (j *judge) later(thread func()) func() {
	holes := j.holes
	return func() {
		set(j, &j.holes, holes)
		thread()
	}
}

func (j *judge) owns(x *cell) bool {
	holes := j.holes
	for holes != nil && holes.head != x {
		holes = holes.tail
	}
	return holes != nil
}

// next runs the thread that was scheduled last.
func (j *judge) next() {
	switch ready := j.ready; {
	case j.over:
	case ready == nil:
		j.Suspended = true
	default:
		set(j, &j.ready, ready.tail)
		ready.head()
	}
}

func (j *judge) wait(x *cell, thread func()) {
	j.Interleaved = j.Interleaved || j.ready != nil
	set(j, &x.waiters, &list[func()]{j.later(thread), x.waiters})
	set(j, &j.waiting, j.waiting+1)
	j.next()
}

// rigid is force, but waits until the value is no free variable.
func (j *judge) rigid(x *cell, k func(*value)) {
	j.force(x, func(v *value) {
		if v.variable == nil {
			k(v)
		} else {
			j.wait(v.variable, func() { j.rigid(x, k) })
		}
	})
}

// all is rule (Amp) for n threads: each starts when the one before ends or waits.
func (j *judge) all(n int, thread func(i int, done func()), k func()) {
	if n == 0 {
		k()
		return
	}
	running := n
	done := func() {
		if set(j, &running, running-1); running == 0 {
			k()
		} else {
			j.next()
		}
	}
	for i := n - 1; i >= 0; i-- {
		j.schedule(func() { thread(i, done) })
	}
	j.next()
}
