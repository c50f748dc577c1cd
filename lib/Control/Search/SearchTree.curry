--- The search space of an expression as a lazy tree, and strategies to walk it.
module Control.Search.SearchTree
  ( SearchTree(..), getSearchTree, someSearchTree, isDefined
  , showSearchTree, searchTreeSize, limitSearchTree
    -- Strategies
  , Strategy, dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith, diagStrategy
  , allValuesWith, allValuesDFS, allValuesBFS, allValuesIDS, allValuesIDSwith, allValuesDiag
  , getAllValuesWith, printAllValuesWith, printValuesWith, someValue, someValueWith
    -- What a strategy returns
  , ValueSequence, emptyVS, addVS, failVS, (|++|), vsToList
  ) where

import Data.List (diagonal)

--- A value in normal form, a failure, or a choice.
data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

--- An order in which to take the values of a tree.
type Strategy a = SearchTree a -> ValueSequence a

--- The tree of a copy of the expression as that stands.
someSearchTree :: a -> SearchTree a
someSearchTree external

--- The tree of a copy of the expression as it stands when the action is run.
getSearchTree :: a -> IO (SearchTree a)
getSearchTree x = return () >>= \_ -> return $! someSearchTree x

--- Whether an expression has a value. The search is breadth-first.
isDefined :: a -> Bool
isDefined x = not (null (allValuesBFS (someSearchTree x)))

--- A drawing of a finite tree, with a line for each node.
showSearchTree :: Show a => SearchTree a -> String
showSearchTree tree = draw "" "" tree ""
 where
  draw first _     (Value x) rest = first ++ shows x ('\n' : rest)
  draw first _     (Fail _)  rest = first ++ "!\n" ++ rest
  draw first below (Or l r)  rest = first ++ "?\n" ++
    draw (below ++ "├─ ") (below ++ "│  ") l (draw (below ++ "└─ ") (below ++ "   ") r rest)

--- The numbers of values, failures and choices.
searchTreeSize :: SearchTree _ -> (Int, Int, Int)
searchTreeSize tree = count [tree] 0 0 0
 where
  count []              v f c = (v, f, c)
  count (Value _ : ts)  v f c = (count ts $! v + 1) f c
  count (Fail _ : ts)   v f c = (count ts v $! f + 1) c
  count (Or l r : ts)   v f c = count (l : r : ts) v f $! c + 1

--- Replaces the choices below a depth by `Fail (-1)`.
limitSearchTree :: Int -> SearchTree a -> SearchTree a
limitSearchTree _ (Value x) = Value x
limitSearchTree _ (Fail n)  = Fail n
limitSearchTree n (Or l r)
  | n < 0     = Fail (-1)
  | otherwise = Or (limitSearchTree (n - 1) l) (limitSearchTree (n - 1) r)

--- Depth-first, left before right.
dfsStrategy :: Strategy a
dfsStrategy tree = ValueSequence (before tree [])
 where
  before (Value x) rest = x : rest
  before (Fail _)  rest = rest
  before (Or l r)  rest = before l (before r rest)

--- Level by level.
bfsStrategy :: Strategy a
bfsStrategy tree = ValueSequence [x | level <- levels [tree], Value x <- level]

levels :: [SearchTree a] -> [[SearchTree a]]
levels []            = []
levels level@(_ : _) = level : levels [child | Or l r <- level, child <- [l, r]]

--- Iterative deepening, from a depth of 100 that doubles.
idsStrategy :: Strategy a
idsStrategy tree = idsStrategyWith 100 (2 *) tree

--- Iterative deepening, given the first depth and the step from one to the next.
idsStrategyWith :: Int -> (Int -> Int) -> Strategy a
idsStrategyWith first next tree = ValueSequence (pass 0 first)
 where
  -- A pass yields the values at the depths from low to below high. The
  -- continuation is told whether any subtree was cut off.
  pass low high = walk 0 tree False (\cut -> if cut then pass high (max (high + 1) (next high)) else [])
   where
    walk depth t cut continue
      | depth >= high = continue True
      | otherwise     = case t of
          Value x -> if depth >= low then x : continue cut else continue cut
          Fail _  -> continue cut
          Or l r  -> walk (depth + 1) l cut (\sofar -> walk (depth + 1) r sofar continue)

--- Diagonally across the levels, so that deep values come early too.
diagStrategy :: Strategy a
diagStrategy tree = ValueSequence [x | Value x <- diagonal (levels [tree])]

allValuesWith :: Strategy a -> SearchTree a -> [a]
allValuesWith strategy tree = vsToList (strategy tree)

allValuesDFS, allValuesBFS, allValuesIDS, allValuesDiag :: SearchTree a -> [a]
allValuesDFS tree  = allValuesWith dfsStrategy tree
allValuesBFS tree  = allValuesWith bfsStrategy tree
allValuesIDS tree  = allValuesWith idsStrategy tree
allValuesDiag tree = allValuesWith diagStrategy tree

allValuesIDSwith :: Int -> (Int -> Int) -> SearchTree a -> [a]
allValuesIDSwith first next tree = allValuesWith (idsStrategyWith first next) tree

getAllValuesWith :: Strategy a -> a -> IO [a]
getAllValuesWith strategy x = fmap (allValuesWith strategy) (getSearchTree x)

--- Prints each value on a line.
printAllValuesWith :: Show a => Strategy a -> a -> IO ()
printAllValuesWith strategy x = getAllValuesWith strategy x >>= mapM_ print

--- Prints a value, and the next one whenever a line is typed.
printValuesWith :: Show a => Strategy a -> a -> IO ()
printValuesWith strategy x =
  getAllValuesWith strategy x >>= mapM_ (\value -> print value >> getLine)

--- The first value that a breadth-first search finds; no value if there is none.
someValue :: a -> a
someValue x = someValueWith bfsStrategy x

someValueWith :: Strategy a -> a -> a
someValueWith strategy x = head (allValuesWith strategy (someSearchTree x))

--- The values that a strategy has found, in order.
data ValueSequence a = ValueSequence [a]

emptyVS :: ValueSequence a
emptyVS = ValueSequence []

addVS :: a -> ValueSequence a -> ValueSequence a
addVS x rest = ValueSequence (x : vsToList rest)

--- The sequence for a failure.
failVS :: Int -> ValueSequence a
failVS _ = emptyVS

--- One sequence after another.
(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
front |++| back = ValueSequence (vsToList front ++ vsToList back)

vsToList :: ValueSequence a -> [a]
vsToList (ValueSequence xs) = xs
