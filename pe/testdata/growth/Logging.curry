-- A monad with a state and a log, in which a loop is no tail call.
-- gone: Set Say When Repeat Num Var Plus Rem
data Expr = Num Int | Var String | Plus Expr Expr | Rem Expr Int
data Stmt = Set String Expr | Say Expr | When Expr [Stmt] | Repeat Expr [Stmt]
type Env = [(String, Int)]
newtype M a = M (Env -> Either String (a, Env, [Int]))
runM (M f) = f
instance Functor M where fmap f m = m >>= return . f
instance Applicative M where { pure x = M (\e -> Right (x, e, [])); f <*> x = f >>= \g -> fmap g x }
instance Monad M where
  m >>= f = M (\e -> case runM m e of
    Left err -> Left err
    Right (x, e1, w1) -> case runM (f x) e1 of
      Left err -> Left err
      Right (y, e2, w2) -> Right (y, e2, w1 ++ w2))
eval :: Expr -> M Int
eval (Num n) = return n
eval (Var x) = M (\e -> maybe (Left ("unbound " ++ x)) (\v -> Right (v, e, [])) (lookup x e))
eval (Plus a b) = do { x <- eval a; y <- eval b; return (x + y) }
eval (Rem a n) = fmap (`mod` n) (eval a)
exec :: Stmt -> M ()
exec (Set x e) = eval e >>= \v -> M (\env -> Right ((), (x, v) : env, []))
exec (Say e) = eval e >>= \v -> M (\env -> Right ((), env, [v]))
exec (When c b) = eval c >>= \v -> if v /= 0 then mapM_ exec b else return ()
exec (Repeat c b) = eval c >>= go where go n = if n <= 0 then return () else mapM_ exec b >> go (n - 1)
program = map item [0 .. 2 * SIZE]
 where item i = case i `mod` 4 of
         0 -> When (Rem (Plus (Var "k") (Var "s")) 2) [Set "s" (Plus (Var "s") (Num i))]
         1 -> Say (Var "s")
         2 -> Repeat (Rem (Var "s") 3) [Set "s" (Rem (Plus (Var "s") (Var "k")) (i + 50)), Say (Num i)]
         _ -> Set "t" (Plus (Var "s") (Num 1))
one k = PEVAL (fmap (\(_, _, w) -> w) (runM (mapM_ exec program) [("k", k), ("s", k)]))
