{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
-- expected: a default rule applies if no standard rule does (Antoy and Hanus, Default Rules for Curry).
-- The choices and failures of a condition count, and those of an argument do not.
import Control.Search.AllValues (getAllValues)
import Data.Char (isDigit)
import Data.List (sort)

data Colour = Red | Green | Blue deriving (Eq, Ord, Show)

pairs :: [a] -> [b] -> [(a, b)]
pairs (x : xs) (y : ys) = (x, y) : pairs xs ys
pairs'default _ _ = []

prefix :: Int -> [a] -> [a]
prefix n (x : xs) | n > 0 = x : prefix (n - 1) xs
prefix'default _ _ = []

both, either' :: Bool -> Bool -> Bool
both True True = True
both'default _ _ = False

either' True _ = True
either' _ True = True
either''default _ _ = False

-- Only the second argument is needed.
pick :: Int -> Int -> Int
pick 0 1 = 1
pick _ 2 = 2
pick'default _ x = x

valueOf :: (Data k, Data v) => k -> [(k, v)] -> Maybe v
valueOf key (_ ++ [(key, value)] ++ _) = Just value
valueOf'default _ _ = Nothing

-- The default is not for a rule that applies and then fails.
notRed :: Colour -> Colour
notRed Red = failed
notRed'default c = c

-- A guard that fails, that chooses, and that applies a function from outside.
startsPositive, nonZero :: [Int] -> String
startsPositive xs | head xs > 0 = "yes"
                  | otherwise   = "no"
startsPositive'default _ = "empty"

nonZero [x] | x < 0 ? x > 0 = "yes"
nonZero'default _ = "no"

holds :: (Int -> Bool) -> String
holds p | p 1 = "yes"
holds'default _ = "no"

-- Only the result needs the second argument, and the default has a pattern and a guard.
number :: String -> Int -> Int
number s extra | head s /= '0' && all isDigit s = total
  where total = read s + extra
number'default (c : _) _ | c == '0' = 0

sameColour :: Colour -> Colour -> Bool
sameColour c c = True
sameColour'default _ _ = False

warm :: Colour -> Colour -> Int
warm Red _ = 1
warm _ Red = 2
warm'default _ _ = 0

above :: Int -> [Int] -> [Int]
above limit = map clip
 where
  clip n | n > limit = n
  clip'default _ = limit

sorted :: [Int] -> DET [Int]
sorted (xs ++ [x, y] ++ ys) | x > y = sorted (xs ++ [y, x] ++ ys)
sorted'default xs = xs

loop :: a
loop = loop

values :: (Ord a, Show a) => a -> IO ()
values x = getAllValues x >>= print . sort

main :: IO ()
main = do
  values (pairs ([1 :: Int] ? []) "ab")
  values (pairs "" (failed :: String), prefix 2 [1 :: Int ..], prefix 0 "ab")
  values (prefix 1 (failed :: String))
  values (let x, y free in both x y `seq` (x, both x y))
  values (let x, y free in not (either' x y) &> (x, y))
  values (either' failed True ? either' failed False)
  values (pick loop 2, pick loop 3)
  values (valueOf (1 ? 2 :: Int) [(1, 'a'), (3, 'b'), (1, 'c')])
  values (notRed (Red ? Blue))
  values (map startsPositive [[1], [0], []], map nonZero [[1], [0], []])
  values (startsPositive failed)
  values (holds (const failed), holds (\n -> n > 1 ? n > 0))
  values (number "12" 1, number "012" failed)
  values (number "x" 1)
  values (sameColour Red (Red ? Blue))
  values (let x, y free in warm x y == 0 &> (x, y))
  values (above 2 [1, 3])
  values (sorted ([3, 1, 2] ? [5, 4]))
