-- Encapsulated search: all values, set functions and search trees.
import Control.Search.AllValues
import Control.Search.SearchTree hiding (someValue)
import Control.Search.SetFunctions
import Control.Search.Unsafe
import Data.List (sort)
import Test.Prop

from :: Int -> Int
from n = n ? from (n + 1)

-- Depth-first search finds none of these.
leftFrom :: Int -> Int
leftFrom n = leftFrom (n + 1) ? n

uneven :: Char
uneven = (('a' ? failed) ? 'b') ? 'c'

valuesAreLazy :: Prop
valuesAreLazy = (take 3 (allValues (from 0)), selectValue (set1 from 4)) -=- ([0, 1, 2], 4)

searchSeesEarlierBindings :: PropIO
searchSeesEarlierBindings = (let x free in doSolve (x =:= 'a') >> getAllValues (x ? 'b')) `returns` "ab"

rewritingBindsNothing :: Prop
rewritingBindsNothing = (let x free in (rewriteAll (not x ? x && x ? True), allValues (not x))) -=- ([True], [False, True])

rewritingKeepsOuterVariables :: Prop
rewritingKeepsOuterVariables = (let x, y free in rewriteAll (reverse [x, y] ? [x]) =:= ["ab", "b"] &> [x, y]) -=- "ba"

rewritingAliasesNothing :: Prop
rewritingAliasesNothing = (let x, y free in rewriteSome (x =:= (y :: Char))) -=- Nothing

rewritingNests :: Prop
rewritingNests = (let x free in again (rewriteSome [x]) =:= Just "a" &> x) -=- 'a'
 where again found = case found of Just xs -> rewriteSome (let local free in local =:= xs &> local)

argumentsStayOutside :: Prop
argumentsStayOutside = sortValues (set2 (?) ('a' ? 'b') 'c') <~~> ("ac" ? "bc")

choosing :: Prop
choosing = (let (x, rest) = choose (set0 uneven) in x : sortValues rest) <~~> ("abc" ? "bac" ? "cab")

strategies :: Prop
strategies = [allValuesWith s (someSearchTree uneven) | s <- [dfsStrategy, bfsStrategy, idsStrategyWith 1 (+ 1)]]
  -=- ["abc", "cba", "cba"]

completeStrategies :: Prop
completeStrategies = forAll [0, 1, 2] $ \i ->
  always (3 `elem` allValuesWith ([bfsStrategy, idsStrategy, diagStrategy] !! i) (someSearchTree (leftFrom 0)))

deepeningRepeatsNothing :: Prop
deepeningRepeatsNothing = sort (allValuesIDSwith 0 id (someSearchTree (anyOf [1 .. 9]))) -=- [1 .. 9 :: Int]

shapeOfATree :: Prop
shapeOfATree = (searchTreeSize tree, allValuesDFS (limitSearchTree 0 tree), lines (showSearchTree tree))
  -=- ((3, 1, 3), "c", ["?", "├─ ?", "│  ├─ ?", "│  │  ├─ 'a'", "│  │  └─ !", "│  └─ 'b'", "└─ 'c'"])
 where tree = someSearchTree uneven
