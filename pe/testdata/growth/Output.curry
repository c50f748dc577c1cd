-- The printed numbers are collected in a list, which no function may get element by element.
-- gone: Assign If Print Num Var Plus Rem
data Expr = Num Int | Var String | Plus Expr Expr | Rem Expr Int
data Stmt = Assign String Expr | If Expr [Stmt] | Print Expr
type Env = [(String, Int)]
eval :: Env -> Expr -> Int
eval _   (Num n)    = n
eval env (Var x)    = maybe 0 id (lookup x env)
eval env (Plus a b) = eval env a + eval env b
eval env (Rem a n)  = eval env a `mod` n
run :: [Stmt] -> Env -> [Int] -> [Int]
run [] _ out = reverse out
run (s : ss) env out = case s of
  Assign x e -> run ss [(y, if y == x then eval env e else v) | (y, v) <- env] out
  If c b -> run (if eval env c /= 0 then b ++ ss else ss) env out
  Print e -> run ss env (eval env e : out)
program = map item [0 .. SIZE - 1]
 where item i = if even i then If (Rem (Plus (Var "k") (Var "s")) 3) [Assign "s" (Rem (Plus (Var "s") (Num i)) 1000)] else Print (Plus (Var "s") (Num i))
one k = PEVAL (run program [("k", k), ("s", k)] [])
