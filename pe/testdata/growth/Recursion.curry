-- Recursive functions return their state, with a signal, and have local variables.
-- gone: Assign If While Return Call Num Var Plus Rem
data Expr = Num Int | Var String | Plus Expr Expr | Rem Expr Int | Call String Expr
data Stmt = Assign String Expr | If Expr [Stmt] | While Expr [Stmt] | Return Expr
data St = St { globals :: [(String, Int)], locals :: [(String, Int)], calls :: Int }
data Outcome = Normal St | Returned Int St | Failed String
type Funs = [(String, [Stmt])]
get x st = case lookup x (locals st) of
  Just v -> Just v
  Nothing -> lookup x (globals st)
put x v st | any ((== x) . fst) (globals st) = st { globals = (x, v) : globals st }
           | otherwise = st { locals = (x, v) : locals st }
eval :: Funs -> Expr -> St -> (Int -> St -> Outcome) -> Outcome
eval fs e st k = case e of
  Num n -> k n st
  Var x -> maybe (Failed ("unbound " ++ x)) (\v -> k v st) (get x st)
  Plus a b -> eval fs a st (\x s1 -> eval fs b s1 (\y -> k (x + y)))
  Rem a n -> eval fs a st (\x -> k (x `mod` n))
  Call f a -> eval fs a st (\x s1 -> case lookup f fs of
    Nothing -> Failed ("no function " ++ f)
    Just body -> case block fs body s1 { locals = [("arg", x)], calls = calls s1 + 1 } of
      Normal s2 -> k 0 s2 { locals = locals s1 }
      Returned v s2 -> k v s2 { locals = locals s1 }
      Failed m -> Failed m)
block :: Funs -> [Stmt] -> St -> Outcome
block _ [] st = Normal st
block fs (s : ss) st = case exec fs s st of
  Normal s1 -> block fs ss s1
  other -> other
exec fs s st = case s of
  Assign x e -> eval fs e st (\v -> Normal . put x v)
  If c b -> eval fs c st (\v s1 -> if v > 0 then block fs b s1 else Normal s1)
  While c b -> exec fs (If c (b ++ [s])) st
  Return e -> eval fs e st Returned
funs = [(f i, [If (Var "arg") [Assign "t" (Call (f i) (Plus (Var "arg") (Num (-1)))), Assign "g" (Rem (Plus (Var "g") (Var "t")) 101), Return (Plus (Var "t") (Var "arg"))], Return (Num i)]) | i <- [0 .. SIZE `div` 4]]
 where f i = "f" ++ show i
program = [Assign "s" (Plus (Var "s") (Call f (Rem (Var "g") 5))) | (f, _) <- funs] ++ [Return (Var "s")]
one k = PEVAL (case block funs program (St [("g", k)] [("s", 0)] 0) of
  Returned v st -> v + calls st
  _ -> -1)
