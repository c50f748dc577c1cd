--- Properties, which `curryspec test` checks.
---
--- The values of an expression are its ground normal forms, as `valuesOf` finds them.
module Test.Prop
  ( -- Actions
    PropIO, returns, sameReturns, toError, toIOError
    -- Values
  , Prop, (-=-), (<~>), (~>), (<~), (<~~>), (#), (#<), (#>), (<=>)
  , is, isAlways, isEventually, uniquely, always, eventually
  , failing, successful, deterministic
    -- Test data
  , (==>), for, forAll, solutionOf, valuesOf
    -- Statistics
  , label, classify, trivial, collect, collectAs
  ) where

import Control.Search.SearchTree (allValuesBFS, someSearchTree)
import Data.List (diagonal, nub, (\\))
import Test.Prop.Types

infix  1 `is`, `isAlways`, `isEventually`, `returns`, `sameReturns`, `trivial`
infix  1 -=-, <~>, ~>, <~, <~~>, #, #<, #>, <=>
infixr 0 ==>

------------------------------------------------------------------------------
-- Actions

--- The action returns this value.
returns :: (Eq a, Show a) => IO a -> a -> PropIO
returns action x = sameReturns action (return x)

--- The actions, run in this order, return equal values.
sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
sameReturns first second = PropIO $ \_ _ -> do
  x <- first
  y <- second
  if x == y then return Nothing else return (Just (show x ++ " is not " ++ show y))

--- Computing the values raises an error; to have none is not enough.
toError :: a -> PropIO
toError x = toIOError (return () >>= \_ -> return $! length (valuesOf x))

--- The action raises something that `catch` catches.
toIOError :: IO a -> PropIO
toIOError action = PropIO $ \_ _ ->
  (action >> return (Just "no error was raised")) `catch` \_ -> return Nothing

------------------------------------------------------------------------------
-- Values

--- Each side has exactly one value, and the two are equal.
(-=-) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = relating x y $ \xs ys -> case (xs, ys) of
  ([a], [b]) -> a == b
  _          -> False

--- The sides have the same set of values, or the same multiset.
(<~>), (<~~>) :: (Eq a, Show a) => a -> a -> Prop
x <~> y  = relating x y (\xs ys -> xs `within` ys && ys `within` xs)
x <~~> y = relating x y (\xs ys -> length xs == length ys && null (xs \\ ys))

--- The side to which the arrow points has only values that the other has.
(~>), (<~) :: (Eq a, Show a) => a -> a -> Prop
x ~> y = relating x y (\xs ys -> ys `within` xs)
x <~ y = relating x y within

within :: Eq a => [a] -> [a] -> Bool
within xs ys = all (`elem` ys) xs

--- The number of distinct values is so many, is less, or is greater.
(#), (#<), (#>) :: (Eq a, Show a) => a -> Int -> Prop
x # n  = having x (\xs -> distinctUpTo (n + 1) xs == n)
x #< n = having x (\xs -> distinctUpTo n xs < n)
x #> n = having x (\xs -> distinctUpTo (n + 1) xs > n)

distinctUpTo :: Eq a => Int -> [a] -> Int
distinctUpTo n xs = length (take n (nub xs))

--- Two operations have the same set of values for the same arguments. This must
--- be the whole property, since `curryspec test` has to supply the arguments.
(<=>) :: a -> a -> Prop
_ <=> _ = error "(<=>) is tested only where it is the whole of a property"

--- The only value passes the test, all values do, or some value does.
is, isAlways, isEventually :: Show a => a -> (a -> Bool) -> Prop
is x p           = having x (\xs -> single xs && all p xs)
isAlways x p     = having x (all p)
isEventually x p = having x (any p)

--- The only value is `True`, all values are, or some value is.
uniquely, always, eventually :: Bool -> Prop
uniquely b   = is b id
always b     = isAlways b id
eventually b = isEventually b id

--- The expression has no value, at least one, or exactly one.
failing, successful, deterministic :: Show a => a -> Prop
failing x       = having x null
successful x    = having x (not . null)
deterministic x = having x single

single :: [_] -> Bool
single xs = length (take 2 xs) == 1

having :: Show a => a -> ([a] -> Bool) -> Prop
having x test = judge (test xs) [showValues xs]
 where xs = valuesOf x

relating :: Show a => a -> a -> ([a] -> [a] -> Bool) -> Prop
relating x y test = judge (test xs ys) [showValues xs, showValues ys]
 where
  xs = valuesOf x
  ys = valuesOf y

-- The user's tests and instances may themselves fail or choose.
judge :: Bool -> [String] -> Prop
judge verdict shown = Prop [Test result [] []]
 where
  result = case valuesOf verdict of
    [True]  -> Ok
    [False] -> Falsified shown
    others  -> Ambigious others shown

showValues :: Show a => [a] -> String
showValues xs = case splitAt 10 xs of
  ([], _)      -> "no value"
  (some, more) -> foldr1 (\a b -> a ++ " ? " ++ b) (map show some ++ ["…" | not (null more)])

------------------------------------------------------------------------------
-- Test data

--- The test is discarded unless the condition can be `True`.
(==>) :: Bool -> Prop -> Prop
condition ==> p = if or (valuesOf condition) then p else Prop [Test Undef [] []]

--- The property holds for each value of an expression.
for :: Show a => a -> (a -> Prop) -> Prop
for x p = forAll (valuesOf x) p

--- The property holds for each element of a list.
forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs p = Prop (diagonal [map (given x) (tests (p x)) | x <- xs])
 where given x (Test result args labels) = Test result (show x : args) labels

tests :: Prop -> [Test]
tests (Prop ts) = ts

--- Each solution of a predicate, non-deterministically.
solutionOf :: Data a => (a -> Bool) -> a
solutionOf p = p x &> x where x free

--- The values of an expression, breadth-first and on demand.
valuesOf :: a -> [a]
valuesOf x = allValuesBFS (someSearchTree (groundNormalForm x))

------------------------------------------------------------------------------
-- Statistics

--- Counts the tests under a name in the report.
label :: String -> Prop -> Prop
label name p = Prop [Test result args (name : labels) | Test result args labels <- tests p]

--- Labels the tests for which a condition holds.
classify :: Bool -> String -> Prop -> Prop
classify condition name p = if condition then label name p else p

trivial :: Bool -> Prop -> Prop
trivial condition p = classify condition "trivial" p

--- Labels the tests with a value.
collect :: Show a => a -> Prop -> Prop
collect x p = label (show x) p

collectAs :: Show a => String -> a -> Prop -> Prop
collectAs name x p = label (name ++ ": " ++ show x) p
