-- Each branch sets variables of its own, so the paths that meet have different keys.
-- gone: Assign If Num Var Plus Rem eqList

data Expr = Num Int | Var String | Plus Expr Expr | Rem Expr Int
data Stmt = Assign String Expr | If Expr [Stmt] [Stmt]

set :: String -> Int -> [(String, Int)] -> [(String, Int)]
set x v []           = [(x, v)]
set x v ((y, w) : r) = if x == y then (y, v) : r else (y, w) : set x v r

eval :: [(String, Int)] -> Expr -> Int
eval _   (Num n)    = n
eval env (Var x)    = maybe 0 id (lookup x env)
eval env (Plus a b) = eval env a + eval env b
eval env (Rem a n)  = eval env a `mod` n

exec :: [(String, Int)] -> Stmt -> [(String, Int)]
exec env (Assign x e) = set x (eval env e) env
exec env (If c a b)   = foldl exec env (if eval env c /= 0 then a else b)

program = map item [0 .. SIZE - 1]
 where
  name i = "v" ++ show (i `mod` 7)
  item i = If (Rem (Plus (Var "k") (Var (name (i + 3)))) (i `mod` 3 + 2))
              [Assign (name i) (Plus (Var "s") (Num i))]
              [Assign "s" (Rem (Plus (Var "s") (Var (name (i + 1)))) 1000)]

one k = PEVAL (eval (foldl exec [("k", k)] program) (Plus (Var "s") (Var "v1")))
