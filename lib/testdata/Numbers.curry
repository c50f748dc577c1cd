-- Arithmetic, enumerations and orders.
import Numeric
import Test.Prop

division :: Int -> Int -> Prop
division x y = y /= 0 ==> (div x y * y + mod x y, quot x y * y + rem x y) -=- (x, x)

signsOfDivision :: Prop
signsOfDivision = [divMod (-7) 2, quotRem (-7) 2, divMod 7 (-2), quotRem 7 (-2)] -=- [(-4, 1), (-3, -1), (-4, -1), (-3, 1 :: Int)]

divisionByZero :: PropIO
divisionByZero = toError (1 `mod` (0 :: Int))

powers :: Int -> Int -> Prop
powers x n = n >= 0 ==> x ^ n -=- foldr (*) 1 (replicate n x)

unbounded :: Prop
unbounded = show (2 ^ (70 :: Int) `div` 3 :: Int) -=- "393530540239137101141"

negativeExponent :: PropIO
negativeExponent = toError ((2 :: Int) ^ (-1 :: Int))

rounding :: Prop
rounding = [map f [-2.5, -0.5, 1.5, 2.5, 2.7 :: Float] | f <- [truncate, round, ceiling, floor]]
  -=- [[-2, 0, 1, 2, 2], [-2, 0, 2, 2, 3], [-2, 0, 2, 3, 3], [-3, -1, 1, 2, 2 :: Int]]

infinities :: Prop
infinities = map show [1 / 0, sqrt (-1), 2 ** 3, 0.01, 1.0e7 :: Float] -=- ["Infinity", "NaN", "8.0", "1.0e-2", "1.0e7"]

notANumberIsUnordered :: Prop
notANumberIsUnordered = [op (0 / 0) (1 :: Float) | op <- [(<), (<=), (>), (>=), (==)]] -=- replicate 5 False

ranges :: Prop
ranges = [[1 .. 0], [1, 3 .. 6], [5, 3 .. 0], take 2 [1, 1 .. 1], [2, 1 .. 3]] -=- [[], [1, 3, 5], [5, 3, 1], [1, 1 :: Int], []]

bounded :: Prop
bounded = ([minBound ..], [GT, EQ ..], ['a', 'c' .. 'f'], maxBound) -=- ([False, True], [GT, EQ, LT], "ace", (GT, True))

beyondTheBounds :: Prop
beyondTheBounds = failing (succ True ? pred False ? toEnum 2)

orderOfLists :: [Ordering] -> [Ordering] -> Prop
orderOfLists xs ys = (xs < ys, xs <= ys, xs > ys, xs == ys) -=- (c == LT, c /= GT, c == GT, c == EQ)
 where c = compare xs ys

orderOfTuples :: (Bool, Int, Char) -> (Bool, Int, Char) -> Prop
orderOfTuples p@(a, b, c) q@(d, e, f) = compare p q -=- mconcat [compare a d, compare b e, compare c f]

otherBases :: Prop
otherBases = [readHex " fFg", readOct "178", readBin "102", readInt "-12 ", readNat "-1"]
  -=- [[(255, "g")], [(15, "8")], [(2, "2")], [(-12, " ")], []]
