package rt

import (
	"math"
	"math/bits"
)

// The floating functions. Those of Go's package math lose digits near the zeros of sin, in
// acos near 1 and in most powers (10 ** 308), and some overflow early or misread subnormal
// numbers. These work with about 65 bits and round once, so the result is the nearest float
// in all but about one case in 100,000, and a neighbour of it otherwise.
//
// The file needs nothing else of this package, because standalone Go gets a copy of it.

// A wide number is the unevaluated sum of two floats, of which hi is much the larger
// (Dekker, A floating-point technique for extending the available precision, 1971).
type wide struct{ hi, lo float64 }

func exactSum(a, b float64) wide {
	s := a + b
	t := s - a
	return wide{s, (a - (s - t)) + (b - t)}
}

// orderedSum is exactSum where a is zero or no smaller than b.
func orderedSum(a, b float64) wide {
	s := a + b
	return wide{s, b - (s - a)}
}

func exactProduct(a, b float64) wide {
	p := float64(a * b) // the conversion keeps Go from fusing this with a later sum
	return wide{p, math.FMA(a, b, -p)}
}

func (a wide) negated() wide             { return wide{-a.hi, -a.lo} }
func (a wide) scaled(power float64) wide { return wide{a.hi * power, a.lo * power} }

func (a wide) plus(b wide) wide {
	s := exactSum(a.hi, b.hi)
	return orderedSum(s.hi, s.lo+(a.lo+b.lo))
}

func (a wide) times(b wide) wide {
	p := exactProduct(a.hi, b.hi)
	return orderedSum(p.hi, p.lo+(a.hi*b.lo+a.lo*b.hi))
}

func (a wide) over(b wide) wide {
	q := a.hi / b.hi
	return orderedSum(q, (math.FMA(-q, b.hi, a.hi)+(a.lo-q*b.lo))/b.hi)
}

// root is the square root of a positive number.
func (a wide) root() wide {
	r := math.Sqrt(a.hi)
	return orderedSum(r, (math.FMA(-r, r, a.hi)+a.lo)/(2*r))
}

const (
	// The last bits of ln2High are zero, so that its small multiples are exact.
	ln2High = 0x1.62e42fefap-1
	ln2Low  = math.Ln2 - ln2High

	halfPiHigh   = 0x1.921fb54442d18p+0
	halfPiMiddle = 0x1.1a62633145c07p-54
	halfPiLow    = math.Pi/2 - halfPiHigh - halfPiMiddle

	// Below negligible, the square of a number vanishes beside 1. Above dominant, 1 vanishes beside it.
	negligible = 0x1p-27
	dominant   = 0x1p60
)

// nearestInteger rounds a number below 2^51, without a call on any processor.
func nearestInteger(x float64) float64 { return float64(float64(x)+0x1.8p52) - 0x1.8p52 }

// powerOfTwo takes an exponent of a normal float.
func powerOfTwo(n int) float64 { return math.Float64frombits(uint64(n+1023) << 52) }

// taylorTerms returns the terms of the series of exp, for a small x.
func taylorTerms(x wide) (terms [14]wide) {
	terms[0] = wide{1, 0}
	for n := 1; n < len(terms); n++ {
		terms[n] = terms[n-1].times(x).over(wide{float64(n), 0})
	}
	return terms
}

// expTable has 2^(i/64).
var expTable = func() (table [64]wide) {
	var step wide
	for _, term := range taylorTerms(orderedSum(ln2High/64, ln2Low/64)) {
		step = step.plus(term)
	}
	table[0] = wide{1, 0}
	for i := 1; i < len(table); i++ {
		table[i] = table[i-1].times(step)
	}
	return table
}()

// expWide returns e^x as y * 2^n with y near [1, 2], for x between -750 and 750.
func expWide(x wide) (y wide, n int) {
	steps := nearestInteger(x.hi * (64 / math.Ln2))
	r := exactSum(x.hi-steps*(ln2High/64), x.lo-steps*(ln2Low/64))
	r2 := r.hi * r.hi
	rest := r.lo + r2*((1./2+r.hi*(1./6))+r2*((1./24+r.hi*(1./120))+r2*(1./720+r.hi*(1./5040))))
	t := expTable[int(steps)&63]
	linear := exactProduct(t.hi, r.hi)
	s := orderedSum(t.hi, linear.hi)
	return orderedSum(s.hi, (s.lo+linear.lo)+(t.lo+t.lo*r.hi+t.hi*rest)), int(steps) >> 6
}

// expRounded is e^x as a float, for any x but NaN.
func expRounded(x wide) float64 {
	if x.hi > 720 {
		return math.Inf(1)
	} else if x.hi < -746 {
		return 0
	}
	return roundScaled(expWide(x))
}

// roundScaled rounds y * 2^n once, also if that is subnormal.
func roundScaled(y wide, n int) float64 {
	if n > 0 {
		return y.hi * powerOfTwo(n/2) * powerOfTwo(n-n/2)
	} else if n > -1022 {
		return y.hi * powerOfTwo(n)
	}
	y = y.scaled(powerOfTwo(n + 1022))
	if y.hi >= 1 {
		return y.hi * 0x1p-1022
	}
	// Beside 1, it is rounded at the place of the smallest subnormal number.
	return (y.plus(wide{1, 0}).hi - 1) * 0x1p-1022
}

// Exp returns e^x.
func Exp(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return expRounded(wide{x, 0})
}

// logTable has, from i = 96 to 192, the float nearest to 128/i, and the logarithm of that float.
var logTable = func() (table [97]struct {
	inverse float64
	log     wide
}) {
	table[32].inverse = 1
	fill := func(i, from int) {
		// With z = (a-b)/(a+b), log(a/b) is 2(z + z³/3 + z⁵/5 + …).
		a, b := 128/float64(96+i), table[from].inverse
		z := exactSum(a, -b).over(exactSum(a, b))
		z2 := z.hi * z.hi
		higher := z.times(z).times(z).times(wide{1, 0}.over(wide{3, 0}).plus(wide{z2 * (1./5 + z2*(1./7+z2*(1./9))), 0}))
		table[i].inverse, table[i].log = a, table[from].log.plus(z.plus(higher).scaled(2))
	}
	for i := 33; i < len(table); i++ {
		fill(i, i-1)
	}
	for i := 31; i >= 0; i-- {
		fill(i, i+1)
	}
	return table
}()

// logWide takes a positive, finite number.
func logWide(x float64) wide {
	n := 0
	if x < 0x1p-1022 {
		x, n = x*0x1p52, -52
	}
	// x is m * 2^n, with m from 3/4 to 3/2.
	word := math.Float64bits(x)
	exponent := int64(word-math.Float64bits(0.75)) >> 52
	m, power := math.Float64frombits(word-uint64(exponent)<<52), float64(n+int(exponent))
	t := &logTable[int(m*128-95.5)]
	p := exactProduct(m, t.inverse)
	r := p.hi - 1
	square := exactProduct(r, r)
	r2 := square.hi
	higher := r * r2 * ((1./3 - r*(1./4)) + r2*((1./5-r*(1./6))+r2*((1./7-r*(1./8))+r2*(1./9))))
	whole, series := orderedSum(power*ln2High, -t.log.hi), orderedSum(r, -r2/2)
	s := exactSum(whole.hi, series.hi)
	rest := (power*ln2Low - t.log.lo) + (p.lo*(1-r+r2) - square.lo/2) + (whole.lo + series.lo)
	return orderedSum(s.hi, s.lo+rest+higher)
}

func (a wide) log() wide { return logWide(a.hi).plus(wide{a.lo / a.hi, 0}) }

// Log returns the natural logarithm.
func Log(x float64) float64 {
	if x > 0 && x <= math.MaxFloat64 {
		return logWide(x).hi
	}
	return math.Log(x)
}

// Pow returns x^y, with the special cases of C's pow.
func Pow(x, y float64) float64 {
	size := math.Abs(x)
	switch {
	case y == 2:
		return x * x
	case y == -1:
		return 1 / x
	case y == 0.5 && x > 0:
		return math.Sqrt(x)
	case size == 0 || size == 1 || !(size <= math.MaxFloat64) || y == 0 || math.IsNaN(y) || math.IsInf(y, 0):
		if x == -1 && math.Abs(y) >= 1<<53 {
			return 1
		}
		return math.Pow(x, y)
	case x < 0 && y != math.Trunc(y):
		return math.NaN()
	}
	if _, n := math.Frexp(x); y > 0 && y == math.Trunc(y) && y*(math.Abs(float64(n))+1) < 900 {
		return wholePower(x, int(y))
	}
	log := logWide(size)
	exponent := exactProduct(y, log.hi)
	exponent.lo += y * log.lo
	if x < 0 && y/2 != math.Trunc(y/2) {
		return -expRounded(exponent)
	}
	return expRounded(exponent)
}

// wholePower multiplies, and so rounds a power such as 10^23, which lies halfway between two floats, to the even one.
func wholePower(x float64, n int) float64 {
	power := wide{x, 0}
	for bit := bits.Len(uint(n)) - 2; bit >= 0; bit-- {
		if power = power.times(power); n>>bit&1 != 0 {
			power = power.times(wide{x, 0})
		}
	}
	return power.hi
}

// circleTable has the sine and the cosine of i/64, to beyond π/4.
var circleTable = func() (table [52]struct{ sin, cos wide }) {
	var sin, cos wide
	for n, term := range taylorTerms(wide{1. / 64, 0}) {
		if term = term.scaled(float64(1 - n&2)); n%2 == 0 {
			cos = cos.plus(term)
		} else {
			sin = sin.plus(term)
		}
	}
	table[0].cos = wide{1, 0}
	for i := 1; i < len(table); i++ {
		last := table[i-1]
		table[i].sin = last.sin.times(cos).plus(last.cos.times(sin))
		table[i].cos = last.cos.times(cos).plus(last.sin.times(sin).negated())
	}
	return table
}()

// twoOverPi has the binary digits of 2/π, after a word for those before the point.
var twoOverPi = [...]uint64{
	0, 0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041, 0xfe5163abdebbc561,
	0xb7246e3a424dd2e0, 0x06492eea09d1921c, 0xfe1deb1cb129a73e, 0xe88235f52ebb4484, 0xe99c7026b45f7e41,
	0x3991d639835339f4, 0x9c845f8bbdf9283b, 0x1ff897ffde05980f, 0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7,
	0x4f463f669e5fea2d, 0x7527bac7ebe5f17b, 0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab,
}

// quarterTurns returns a finite x >= 0 as n π/2 + r, where r is at most about π/4. Only n mod 4 is right.
func quarterTurns(x float64) (r wide, n int) {
	if x < 1<<28 {
		turns := nearestInteger(x * (2 / math.Pi))
		middle := exactProduct(turns, halfPiMiddle)
		r = exactSum(math.FMA(-turns, halfPiHigh, x), -middle.hi)
		return orderedSum(r.hi, r.lo-(middle.lo+turns*halfPiLow)), int(turns)
	}
	// Payne and Hanek's reduction: the digits of 2/π that make whole turns of x are skipped.
	word := math.Float64bits(x)
	mantissa, first := word&(1<<52-1)|1<<52, uint(word>>52)-1075-2+64
	digits := func(i uint) uint64 {
		return twoOverPi[first/64+i]<<(first%64) | twoOverPi[first/64+i+1]>>(64-first%64)
	}
	carried, low := bits.Mul64(mantissa, digits(2))
	high, middle := bits.Mul64(mantissa, digits(1))
	middle, carry := bits.Add64(middle, carried, 0)
	high += mantissa*digits(0) + carry
	// Two bits stand before the point. The fraction is taken with a sign, in parts that floats hold exactly.
	fraction := int64(high<<2 | middle>>62)
	r = exactSum(float64(fraction>>11)*0x1p-53, float64(fraction&(1<<11-1))*0x1p-64)
	r = r.plus(wide{float64(middle<<2>>11) * 0x1p-117, 0}).plus(wide{float64(middle<<55|low>>9) * 0x1p-181, 0})
	return r.times(wide{halfPiHigh, halfPiMiddle}), int(high>>62) + int(uint64(fraction)>>63)
}

// sineWide returns sin(r + n π/2), for an r of quarterTurns.
func sineWide(r wide, n int) wide {
	steps := nearestInteger(r.hi * 64)
	t := &circleTable[int(math.Abs(steps))]
	value, slope := t.sin.scaled(math.Copysign(1, steps)), t.cos
	if n&1 != 0 {
		value, slope = slope, value.negated()
	}
	d := r.hi - steps/64
	d2 := d * d
	cosRest := d2*(-1./2+d2*(1./24-d2*(1./720))) - d*r.lo
	sinRest := r.lo + d*d2*(-1./6+d2*(1./120-d2*(1./5040)))
	linear := exactProduct(slope.hi, d)
	s := orderedSum(value.hi, linear.hi)
	rest := (s.lo + linear.lo) + (value.lo + slope.lo*d) + (value.hi*cosRest + slope.hi*sinRest)
	return orderedSum(s.hi, rest).scaled(float64(1 - n&2))
}

// oddFunction gives the value at |x| of an odd function the sign that it has at x.
func oddFunction(x, value float64) float64 { return math.Copysign(1, x) * value }

// Sin returns the sine.
func Sin(x float64) float64 {
	size := math.Abs(x)
	if size < negligible {
		return x
	} else if !(size <= math.MaxFloat64) {
		return math.NaN()
	}
	return oddFunction(x, sineWide(quarterTurns(size)).hi)
}

// Cos returns the cosine.
func Cos(x float64) float64 {
	if !(math.Abs(x) <= math.MaxFloat64) {
		return math.NaN()
	}
	r, n := quarterTurns(math.Abs(x))
	return sineWide(r, n+1).hi
}

// Tan returns the tangent.
func Tan(x float64) float64 {
	size := math.Abs(x)
	if size < negligible {
		return x
	} else if !(size <= math.MaxFloat64) {
		return math.NaN()
	}
	r, n := quarterTurns(size)
	return oddFunction(x, sineWide(r, n).over(sineWide(r, n+1)).hi)
}

// angleOf returns the angle of the point (x, y) with y > 0: Go's estimate, after one step of Newton's method.
func angleOf(x, y wide) float64 {
	estimate := math.Atan2(y.hi, x.hi)
	r, n := quarterTurns(estimate)
	sin, cos := sineWide(r, n), sineWide(r, n+1)
	return estimate + y.times(cos).plus(x.times(sin).negated()).hi/(x.hi*cos.hi+y.hi*sin.hi)
}

// otherLeg returns the root of 1 - x², for x between -1 and 1.
func otherLeg(x float64) wide { return exactSum(1, -x).times(exactSum(1, x)).root() }

// Asin returns the inverse sine.
func Asin(x float64) float64 {
	size := math.Abs(x)
	if size < negligible {
		return x
	} else if !(size < 1) {
		return math.Asin(x)
	}
	return oddFunction(x, angleOf(otherLeg(size), wide{size, 0}))
}

// Acos returns the inverse cosine.
func Acos(x float64) float64 {
	if !(math.Abs(x) < 1) {
		return math.Acos(x)
	}
	return angleOf(wide{x, 0}, otherLeg(x))
}

// Atan returns the inverse tangent.
func Atan(x float64) float64 {
	size := math.Abs(x)
	if size < negligible || math.IsNaN(x) {
		return x
	}
	return oddFunction(x, angleOf(wide{1, 0}, wide{min(size, dominant), 0}))
}

// hyperbolic returns (e^x + sign e^-x) / 2, for x >= 0.
func hyperbolic(x, sign float64) float64 {
	y, n := expWide(wide{min(x, 720), 0})
	if n < 64 {
		y = y.plus(wide{sign * powerOfTwo(-2*n), 0}.over(y))
	}
	return roundScaled(y, n-1)
}

// Sinh returns the hyperbolic sine.
func Sinh(x float64) float64 {
	if !(math.Abs(x) >= negligible) {
		return x
	}
	return oddFunction(x, hyperbolic(math.Abs(x), -1))
}

// Cosh returns the hyperbolic cosine.
func Cosh(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return hyperbolic(math.Abs(x), 1)
}

// Tanh returns the hyperbolic tangent.
func Tanh(x float64) float64 {
	if !(math.Abs(x) >= negligible) {
		return x
	}
	y, n := expWide(wide{2 * min(math.Abs(x), 32), 0})
	y = y.scaled(powerOfTwo(n))
	return oddFunction(x, y.plus(wide{-1, 0}).over(y.plus(wide{1, 0})).hi)
}

// areaOf returns log(x + √(x² + sign)), for a finite x at which the root is positive.
func areaOf(x, sign float64) float64 {
	if x > dominant {
		return logWide(x).plus(orderedSum(ln2High, ln2Low)).hi
	}
	return exactProduct(x, x).plus(wide{sign, 0}).root().plus(wide{x, 0}).log().hi
}

// Asinh returns the inverse hyperbolic sine.
func Asinh(x float64) float64 {
	size := math.Abs(x)
	if size < negligible || !(size <= math.MaxFloat64) {
		return x
	}
	return oddFunction(x, areaOf(size, 1))
}

// Acosh returns the inverse hyperbolic cosine.
func Acosh(x float64) float64 {
	if x > 1 && x <= math.MaxFloat64 {
		return areaOf(x, -1)
	}
	return math.Acosh(x)
}

// Atanh returns the inverse hyperbolic tangent.
func Atanh(x float64) float64 {
	size := math.Abs(x)
	if size < negligible {
		return x
	} else if !(size < 1) {
		return math.Atanh(x)
	}
	return oddFunction(x, exactSum(1, size).over(exactSum(1, -size)).log().hi/2)
}
