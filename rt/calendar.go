package rt

import "time"

// The primitives of Data.Time, from the package "time". They are no part of
// base, but the package "random" needs them, and many others need that.

func init() { provide(calendarPrimitives) }

func (m *Machine) clockTime(t time.Time) Word {
	return m.construct("Data.Time.CTime", m.NewInt(t.Unix()))
}

func calendarPrimitives() []Primitive {
	const module = "Data.Time."
	calendar := func(m *Machine, clock Word, zone *time.Location) Word {
		t := time.Unix(m.BigInt(m.Arg(clock, 0)).Int64(), 0).In(zone)
		_, offset := t.Zone()
		return m.construct(module+"CalendarTime", m.NewInt(int64(t.Year())), small(int(t.Month())), small(t.Day()),
			small(t.Hour()), small(t.Minute()), small(t.Second()), small(offset))
	}
	return []Primitive{
		action(module+"getClockTime", func(m *Machine, _ Word) (Word, error) { return m.clockTime(time.Now()), nil }),
		action(module+"prim_toCalendarTime", func(m *Machine, self Word) (Word, error) {
			return calendar(m, m.Arg(self, 0), time.Local), nil
		}),
		{module + "prim_toUTCTime", func(m *Machine, _ int, t, _ Word) Word { return calendar(m, t, time.UTC) }},
		{module + "prim_toClockTime", func(m *Machine, _ int, t, _ Word) Word {
			n := func(i int) int { return int(m.BigInt(m.Arg(t, i)).Int64()) }
			return m.clockTime(time.Date(n(0), time.Month(n(1)), n(2), n(3), n(4), n(5), 0, time.FixedZone("", n(6))))
		}},
	}
}
