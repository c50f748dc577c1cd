-- The state is a function, which each assignment wraps in another.
-- gone: Assign If While Num Var Plus Rem eqList

data Expr = Num Int | Var String | Plus Expr Expr | Rem Expr Int
data Stmt = Assign String Expr | If Expr [Stmt] | While String [Stmt]

type State = String -> Int

update :: String -> Int -> State -> State
update x v s y = if y == x then v else s y

eval :: State -> Expr -> Int
eval _ (Num n)    = n
eval s (Var x)    = s x
eval s (Plus a b) = eval s a + eval s b
eval s (Rem a n)  = eval s a `mod` n

exec :: State -> Stmt -> State
exec s (Assign x e)   = update x (eval s e) s
exec s (If c ss)      = if eval s c /= 0 then foldl exec s ss else s
exec s w@(While x ss) = if s x > 0 then exec (foldl exec s ss) w else s

program = map item [0 .. SIZE - 1]
 where
  item i = case i `mod` 3 of
    0 -> If (Rem (Plus (Var "k") (Var "s")) 2) [Assign "t" (Plus (Var "s") (Num i))]
    1 -> Assign "i" (Rem (Plus (Var "s") (Var "t")) 4)
    _ -> While "i" [Assign "i" (Plus (Var "i") (Num (-1))), Assign "s" (Rem (Plus (Var "s") (Var "k")) (i + 50))]

one k = PEVAL (foldl exec (update "k" k (update "s" k (const 0))) program "s")
