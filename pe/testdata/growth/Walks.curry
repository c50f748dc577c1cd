-- Loops over one unknown list, each of which changes an environment with known keys.
-- gone: Lit Var Add Set Each lookup eqList

data Expr = Lit Int | Var String | Add Expr Expr
data Stmt = Set String Expr | Each String [Stmt]

eval env e = case e of
  Lit n   -> n
  Var x   -> maybe (error x) id (lookup x env)
  Add a b -> eval env a + eval env b

set x v []              = [(x, v)]
set x v ((y, w) : rest) = if x == y then (y, v) : rest else ((y, w) :) $! set x v rest

block :: [Int] -> [Stmt] -> [(String, Int)] -> [(String, Int)]
block _     []       env = env
block input (s : ss) env = block input ss $! case s of
  Set x e     -> let v = eval env e in v `seq` set x v env
  Each x body -> each input env
   where each []       now = now
         each (v : vs) now = each vs $! block input body (set x v now)

program = [Each "x" [Set (name i) (Add (Var (name (i + 1))) (Add (Var "x") (Lit i)))] | i <- [1 .. SIZE]]
 where name i = if even i then "a" else "b"

walk input = PEVAL (eval (block input program [("a", 0), ("b", 0), ("x", 0)]) (Add (Var "a") (Var "b")))

one k = walk [1 .. k `mod` 4]
