--- Enumerates test data and runs one property, for `curryspec test`.
--- The command imports this module; programs have no use for it.
module Curryspec.Test
  ( Tiers, only, field, larger, alternatives, ints, floats, chars, fromTree, toTree
  , Call, call, argument, showPlain, equivalent, checkProp, checkPropIO
  ) where

import Control.Search.SearchTree (SearchTree(..))
import Data.List (group, intercalate, sort, sortBy)
import System.IO.Unsafe (compareAnyTerm, showAnyTerm)
import System.Process (exitWith)
import Test.Prop ((<~>))
import Test.Prop.Types

------------------------------------------------------------------------------
-- Test data

--- The values of a type, by size from 0. Each size has finitely many.
type Tiers a = [[a]]

only :: a -> Tiers a
only x = [[x]]

--- Each function applied to each argument. Their sizes add up.
field :: Tiers (a -> b) -> Tiers a -> Tiers b
field []         _            = []
field (_ : _)    []           = []
field (fs : fss) xss@(xs : _) =
  (fs <*> xs) : beside (map (fs <*>) (tail xss)) (field fss xss)

larger :: Tiers a -> Tiers a
larger xss = [] : xss

alternatives :: [Tiers a] -> Tiers a
alternatives tiers = foldr beside [] tiers

beside :: Tiers a -> Tiers a -> Tiers a
beside []             yss        = yss
beside xss@(_ : _)    []         = xss
beside (xs : xss)     (ys : yss) = (xs ++ ys) : beside xss yss

ints :: Tiers Int
ints = [0] : [[n, negate n] | n <- [1 ..]]

floats :: Tiers Float
floats = [0] : [[x, negate x] | n <- [1 :: Int ..], x <- [fromInt n, recip (fromInt (n + 1))]]

chars :: Tiers Char
chars = map (: []) (first ++ filter (`notElem` first) ['\0' .. '\255'])
 where first = "ab A0\nc-Z\t\955"

--- The values of a user's generator. A value's size is its depth.
fromTree :: SearchTree a -> Tiers a
fromTree (Value x) = only x
fromTree (Fail _)  = []
fromTree (Or l r)  = larger (beside (fromTree l) (fromTree r))

toTree :: Tiers a -> SearchTree a
toTree []         = Fail 0
toTree (xs : xss) = foldr (Or . Value) (toTree xss) xs

------------------------------------------------------------------------------
-- Properties with arguments

--- A function applied to the arguments shown, the last one first.
data Call a = Call [String] a

call :: a -> Tiers (Call a)
call f = only (Call [] f)

-- An argument is evaluated once here, not again in each search that copies it.
argument :: Tiers (Call (a -> b)) -> (a -> String) -> Tiers a -> Tiers (Call b)
argument calls display values = field (map (map applied) calls) values
 where applied (Call shown f) x = (\v -> Call (display v : shown) (f v)) $!! x

--- Shows a value whose type has no `Show` instance.
showPlain :: a -> String
showPlain x = showAnyTerm x

-- A value that is compared and shown without an instance.
data Plain a = Plain a

instance Eq (Plain a) where
  Plain x == Plain y = compareAnyTerm x y == EQ

instance Show (Plain a) where
  show (Plain x) = showPlain x

--- What `<=>` means once both sides have all their arguments.
equivalent :: a -> a -> Prop
equivalent x y = Plain x <~> Plain y

------------------------------------------------------------------------------
-- Running

-- The command tells these statuses from any other end of the program.
passed, failedWith :: String -> IO ()
passed text     = putStrLn text >> exitWith 70
failedWith text = putStrLn text >> exitWith 71

checkPropIO :: String -> PropIO -> IO ()
checkPropIO name prop = do
  verdict <- run prop `catch` \e -> return (Just (raised e))
  case verdict of
    Nothing  -> passed "passed"
    Just why -> failedWith ("FAILED\n  " ++ why)
 where run (PropIO action) = action True name

raised :: IOError -> String
raised e = case e of
  IOError text -> "error: " ++ text
  FailError _  -> "the property itself has no value"
  _            -> show e

-- What has been seen so far: the tests that held and those discarded, and the labels.
data Tally = Tally Int Int [String]

data Step = Exhausted | Held [String] [Test] | Discarded [Test] | Broken [String] [String]

--- Runs tests until so many have held, so many were discarded, or none is left.
checkProp :: Int -> Int -> Tiers (Call Prop) -> IO ()
checkProp enough tooMany calls =
  visit (Tally 0 0 []) [] [] [Call shown (tests p) | Call shown p <- concat calls]
 where
  tests (Prop ts) = ts

  -- A round takes one test from each call that has begun, and then begins
  -- another. So one with endless tests of its own starves no other.
  visit tally@(Tally held discarded labels) begun again waiting
    | discarded >= tooMany && held == 0      = failedWith (summary "FAILED: gave up after " tally)
    | discarded >= tooMany || held >= enough = passed (summary "passed " tally)
    | otherwise = case (begun, waiting) of
        (Call shown ts : rest, _) -> do
          outcome <- (return () >>= \_ -> return $! step ts) `catch` \e -> return (Broken [] [raised e])
          let continue next more = visit next rest (Call shown more : again) waiting
          case outcome of
            Exhausted       -> visit tally rest again waiting
            Held new more   -> continue (Tally (held + 1) discarded (new ++ labels)) more
            Discarded more  -> continue (Tally held (discarded + 1) labels) more
            Broken args why -> failedWith (counterExample (held + 1) (reverse shown ++ args) why)
        ([], next : later)                -> visit tally (reverse (next : again)) [] later
        ([], []) | not (null again)       -> visit tally (reverse again) [] []
                 | held == 0 && discarded > 0 -> failedWith (summary "FAILED: ran out of data after " tally)
                 | held == 1 && discarded == 0 -> passed "passed"
                 | otherwise              -> passed (summary "passed all " tally)

-- The outcome of the first test, with all that can raise an error evaluated.
step :: [Test] -> Step
step []                              = Exhausted
step (Test result args labels : more) = case result of
  Ok                 -> (\new -> Held new more) $!! labels
  Undef              -> Discarded more
  Falsified values   -> Broken args $!! described values
  Ambigious vs values -> Broken args $!! ("the verdict has " ++ counted (length vs) "value") : described values
 where
  described values = case values of
    [left, right] -> ["left:  " ++ left, "right: " ++ right]
    _             -> map ("values: " ++) values

counterExample :: Int -> [String] -> [String] -> String
counterExample number args why
  | null args = intercalate "\n  " ("FAILED" : why)
  | otherwise = intercalate "\n  " (("FAILED at test " ++ show number) : map ("argument: " ++) args ++ why)

summary :: String -> Tally -> String
summary start (Tally held discarded labels) = intercalate "\n  " (headline : map share counts)
 where
  headline = start ++ counted held "test" ++ (if discarded == 0 then "" else ", " ++ show discarded ++ " discarded")
  counts   = sortBy (\x y -> fst x >= fst y) [(length run, head run) | run <- group (sort labels)]
  share (n, name) = show (100 * n `div` held) ++ "% " ++ name

counted :: Int -> String -> String
counted n noun = show n ++ " " ++ noun ++ (if n == 1 then "" else "s")
