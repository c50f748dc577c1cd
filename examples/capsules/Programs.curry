-- | Examples 3.1 to 3.4 of the paper, and a program with a loop.
module Programs where

import Syntax

-- | let x = 1 in let f = \y.x in let x = 2 in f 0
lexicalScope :: Expr
lexicalScope =
  letIn "x" (int 1) $ letIn "f" (lam "y" (var "x")) $ letIn "x" (int 2) $ var "f" # int 0

-- | let x = 1 in let f = \y.x in x := 2; f 0
assignedVariable :: Expr
assignedVariable =
  letIn "x" (int 1) $ letIn "f" (lam "y" (var "x")) $ "x" <~ int 2 `Seq` var "f" # int 0

-- | let x = 1 in let f = \y.x in let x = 2 in f := \y.x; f 0
assignedFunction :: Expr
assignedFunction =
  letIn "x" (int 1) $ letIn "f" (lam "y" (var "x")) $ letIn "x" (int 2) $
    "f" <~ lam "y" (var "x") `Seq` var "f" # int 0

-- | let rec f = \n. if n = 0 then 1 else f (n - 1) * n in f input
factorial :: Int -> Expr
factorial input =
  letRec "f" (lam "n" (If (n ==. int 0) (int 1) (var "f" # (n -. int 1) *. n))) $
    var "f" # int input
 where n = var "n"

paperExamples :: [Expr]
paperExamples = [lexicalScope, assignedVariable, assignedFunction, factorial 3]

-- | let sum = 0 in
-- let addSquares = \n. while 0 < n do (sum := sum + n * n; n := n - 1) in
-- addSquares input; sum
sumOfSquares :: Int -> Expr
sumOfSquares input =
  letIn "sum" (int 0) $
  letIn "addSquares" (lam "n" (While (int 0 <. n) step)) $
    var "addSquares" # int input `Seq` var "sum"
 where
  n    = var "n"
  step = "sum" <~ var "sum" +. n *. n `Seq` "n" <~ n -. int 1
