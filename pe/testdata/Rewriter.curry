-- A rewriter, which calls itself on the terms that it builds.
-- gone: Var Pat lookup

data Term = Leaf Int | Node Char Term Term
  deriving Show

data Pattern = Var String | Pat Char Pattern Pattern

match :: Pattern -> Term -> [(String, Term)] -> Maybe [(String, Term)]
match (Var x)     t env = Just ((x, t) : env)
match (Pat f p q) t env = case t of
  Node g a b | f == g -> match p a env >>= match q b
  _                   -> Nothing

build :: [(String, Term)] -> Pattern -> Term
build env (Var x)     = case lookup x env of Just t -> t
build env (Pat f p q) = Node f (build env p) (build env q)

normalize :: [(Pattern, Pattern)] -> Term -> Term
normalize _     t@(Leaf _)   = t
normalize rules (Node f a b) = case [build env r | (l, r) <- rules, Just env <- [match l t []]] of
  []    -> t
  u : _ -> normalize rules u
 where t = Node f (normalize rules a) (normalize rules b)

expand :: Term -> Term
expand t = PEVAL (normalize [(Pat '*' x (Pat '+' y z), Pat '+' (Pat '*' x y) (Pat '*' x z)), (Pat '+' (Pat '+' x y) z, Pat '+' x (Pat '+' y z))] t)
 where (x, y, z) = (Var "x", Var "y", Var "z")

main :: IO ()
main = print (expand (Node '*' (Leaf 1) (Node '+' (Node '+' (Leaf 2) (Leaf 3)) (Leaf 4))))
