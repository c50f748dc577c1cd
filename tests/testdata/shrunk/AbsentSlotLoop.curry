-- To pass over a slot that is absent is no step, so it must not close a loop.
data Reg = R0 | R1 | R2 | R3 deriving (Eq, Ord)
type K = Reg
data Env = Empty | Bind K Int Env
get x (Bind y v r) = if y == x then v else get x r
set x v Empty = Bind x v Empty
set x v (Bind y w r) = if x == y then Bind y v r else Bind y w (set x v r)
put0 x v e = set x v e
put1 x v e = set x v $! e
get0 x e = get x e
f n m = PEVAL ((\e -> (get0 R1 e + 100 * 0)) $ (\e -> foldl (flip ($!)) e [(nested (n `mod` 3) (\e -> foldl (flip id) e [\e -> put1 R1 4 e]) (\e -> foldl (flip id) e [\e -> put0 R0 m e])), (nested (n `mod` 3) id (\e -> foldl (flip id) e [\e -> put1 R1 0 e])), \e -> put0 R0 4 e]) Empty)
main :: Out
main = I (f 0 5)
nested :: Int -> (Env -> Env) -> (Env -> Env) -> Env -> Env
nested i f g e = if i <= 0 then e else g $ nested (i - 1) f g (f e)
