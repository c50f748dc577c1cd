-- Conditionals and loops in a row, over an environment with known keys.
-- gone: Lit Var Add Mod Set If While lookup

data Expr = Lit Int | Var String | Add Expr Expr | Mod Expr Int
data Stmt = Set String Expr | If Expr Expr [Stmt] [Stmt] | While Expr Expr [Stmt]

eval env e = case e of
  Lit n   -> n
  Var x   -> maybe (error x) id (lookup x env)
  Add a b -> eval env a + eval env b
  Mod a n -> eval env a `mod` n

set x v []              = [(x, v)]
set x v ((y, w) : rest) = if x == y then (y, v) : rest else ((y, w) :) $! set x v rest

block []       env = env
block (s : ss) env = block ss $! case s of
  Set x e        -> let v = eval env e in v `seq` set x v env
  If a b yes no  -> block (if eval env a < eval env b then yes else no) env
  While a b body -> if eval env a < eval env b then block (body ++ [s]) env else env

program = [Set "a" (Lit 0), Set "b" (Var "k")] ++ concatMap item [1 .. SIZE]
 where
  item i = [ If (Mod (Var "b") (i + 2)) (Lit i) [Set "a" (Add (Var "a") (Lit i))] [Set "b" (Add (Var "b") (Var "a"))]
           , While (Var "a") (Mod (Var "b") (i + 7)) [Set "a" (Add (Var "a") (Lit (i + 1)))] ]

one k = PEVAL (foldr (+) 0 (map snd (block program [("k", k)])))
