-- | Theorem 4.5: the two semantics end in results that are bisimilar.
module Agreement where

import Test.Prop hiding ((#), (<~))

import qualified Capsules
import qualified Closures
import Programs
import Syntax

paperExamplesByCapsules :: Prop
paperExamplesByCapsules = map Capsules.run paperExamples -=- [1, 2, 2, 6]

paperExamplesByClosures :: Prop
paperExamplesByClosures = map Closures.run paperExamples -=- [1, 2, 2, 6]

bisimilarOnExamples :: Prop
bisimilarOnExamples = forAll (sumOfSquares 5 : paperExamples) (always . bisimilar)

bisimilarOnRandomPrograms :: Prop
bisimilarOnRandomPrograms =
  forAll [number 4 (Scope [] []) seed | seed <- [1 .. 100]] (always . bisimilar)

-- | Definition 4.4, where h takes the location l to the variable 'Fresh' l.
-- It compares the whole store, not the value alone.
bisimilar :: Expr -> Bool
bisimilar program = case Closures.eval program [] [] of
  (v, store) -> (term v, [(Fresh l, term w) | (l, w) <- store]) == Capsules.eval program []

-- | Definition 4.1: the irreducible term that h transforms a value into.
term :: Closures.Value -> Expr
term (Closures.Constant c)      = Con c
term (Closures.Closure x a env) = rename (\y -> Fresh (env `at` y)) (Lam x a)

-- * Random programs
--
-- They are well typed, and they end: a loop counts a variable of its own, and a
-- function that is assigned calls no other. Names are few, so they shadow often.

type Seed = Int

-- | The variables of type int, and those of type int -> int.
data Scope = Scope [String] [String]

-- | Derives independent seeds from one.
child :: Int -> Seed -> Seed
child k seed = (seed * seed + 48271 * seed + 7919 * k) `mod` 2147483647

pick :: Seed -> [a] -> a
pick seed options = options !! (child 0 seed `div` 16 `mod` length options)

number :: Int -> Scope -> Seed -> Expr
number depth scope@(Scope numbers functions) seed
  | depth == 0 = pick seed (map int [0, 1, 2] ++ map var (numbers ++ numbers))
  | otherwise  = pick seed
      [ letIn x (sub 1 scope) (sub 2 (Scope (x : numbers) functions))
      , letIn f (function (depth - 1) scope (child 1 seed)) (sub 2 (Scope numbers (f : functions)))
      , function (depth - 1) scope (child 1 seed) # sub 2 scope
      , command (depth - 1) scope (child 1 seed) `Seq` sub 2 scope
      , If (sub 1 scope <. int 2) (sub 2 scope) (sub 3 scope)
      , sub 1 scope -. sub 2 scope
      ]
 where
  sub k inner = number (depth - 1) inner (child k seed)
  x = pick (child 4 seed) ["x", "y"]
  f = pick (child 4 seed) ["f", "g"]

function :: Int -> Scope -> Seed -> Expr
function depth (Scope numbers functions) seed = pick seed $
  lam x (number depth (Scope (x : numbers) functions) (child 1 seed)) : map var functions
 where x = pick (child 2 seed) ["x", "y"]

command :: Int -> Scope -> Seed -> Expr
command depth scope@(Scope numbers functions) seed = pick seed $
  [letIn "i" (int 2) (While (int 0 <. var "i") (body `Seq` "i" <~ var "i" -. int 1))]
    ++ [x <~ number depth scope (child 1 seed) | x <- numbers]
    ++ [f <~ function depth (Scope numbers []) (child 1 seed) | f <- functions]
 where body = if depth == 0 then Con Unit else command (depth - 1) scope (child 2 seed)
