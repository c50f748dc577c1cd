package rt

import "time"

// The primitives of Data.Time, from the package "time". They are no part of
// base, but the package "random" needs them, and many others need that.

func init() { provide(calendarPrimitives) }

func calendarPrimitives() []Primitive {
	const module = "Data.Time."
	record := func(m *Machine, constructor string, numbers ...int64) Word {
		fields := make([]Word, len(numbers))
		for i, n := range numbers {
			fields[i] = m.NewInt(n)
		}
		if id, ok := m.constructorNamed(module+constructor, len(fields)); ok {
			return m.New(ObjectTag(id, len(fields)), fields...)
		}
		return m.raise("the module Data.Time lacks the constructor " + constructor)
	}
	clock := func(m *Machine, t time.Time) Word { return record(m, "CTime", t.Unix()) }
	calendar := func(m *Machine, clock Word, zone *time.Location) Word {
		t := time.Unix(m.BigInt(m.Arg(clock, 0)).Int64(), 0).In(zone)
		_, offset := t.Zone()
		return record(m, "CalendarTime", int64(t.Year()), int64(t.Month()), int64(t.Day()),
			int64(t.Hour()), int64(t.Minute()), int64(t.Second()), int64(offset))
	}
	return []Primitive{
		action(module+"getClockTime", func(m *Machine, _ Word) (Word, error) { return clock(m, time.Now()), nil }),
		action(module+"prim_toCalendarTime", func(m *Machine, self Word) (Word, error) {
			return calendar(m, m.Arg(self, 0), time.Local), nil
		}),
		{module + "prim_toUTCTime", func(m *Machine, _ int, t, _ Word) Word { return calendar(m, t, time.UTC) }},
		{module + "prim_toClockTime", func(m *Machine, _ int, t, _ Word) Word {
			n := func(i int) int { return int(m.BigInt(m.Arg(t, i)).Int64()) }
			return clock(m, time.Date(n(0), time.Month(n(1)), n(2), n(3), n(4), n(5), 0, time.FixedZone("", n(6))))
		}},
	}
}
