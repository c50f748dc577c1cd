-- A lazy interpreter in which an assignment only hides the older entry.
-- gone: Assign If While Num Var Plus Rem eqList

data Expr = Num Int | Var String | Plus Expr Expr | Rem Expr Int
data Stmt = Assign String Expr | If Expr [Stmt] [Stmt] | While String [Stmt]

eval :: [(String, Int)] -> Expr -> Int
eval _   (Num n)    = n
eval env (Var x)    = maybe 0 id (lookup x env)
eval env (Plus a b) = eval env a + eval env b
eval env (Rem a n)  = eval env a `mod` n

exec :: [(String, Int)] -> Stmt -> [(String, Int)]
exec env (Assign x e)   = (x, eval env e) : env
exec env (If c a b)     = foldl exec env (if eval env c /= 0 then a else b)
exec env w@(While x ss) = if eval env (Var x) > 0 then exec (foldl exec env ss) w else env

program = map item [0 .. SIZE - 1]
 where
  item i = case i `mod` 3 of
    0 -> If (Rem (Plus (Var "k") (Var "s")) 2) [Assign "s" (Plus (Var "s") (Num i))] []
    1 -> Assign "i" (Rem (Var "s") 4)
    _ -> While "i" [Assign "i" (Plus (Var "i") (Num (-1))), Assign "s" (Rem (Plus (Var "s") (Var "k")) (i + 50))]

one k = PEVAL (eval (foldl exec [("k", k), ("s", k), ("i", 0)] program) (Var "s"))
