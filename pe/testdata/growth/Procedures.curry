-- Each procedure calls the next one twice, so to inline them all would double the code each time.
-- gone: Arg Lit Add IfSmall Call

data Expr = Arg | Lit Int | Add Expr Expr | IfSmall Expr Expr Expr | Call Int Expr

eval :: Expr -> Int -> Int
eval e x = case e of
  Arg           -> x
  Lit n         -> n
  Add a b       -> eval a x + eval b x
  IfSmall c a b -> if eval c x < 20 then eval a x else eval b x
  Call f a      -> eval (program !! f) $! eval a x

program = map item [1 .. SIZE] ++ [Arg]
 where item i = IfSmall Arg (Call i (Call i (Add Arg (Lit (i + 7))))) (Add Arg (Lit i))

one k = PEVAL (eval (Call 0 Arg) k)
