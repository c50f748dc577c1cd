-- | The intermediate language (section 3.2): its syntax and its semantics.
module IL (Block, Statement (..), Expr (..), shared, run) where

import Syntax (Literal (..), Name, Op, operate, stuck)

-- | A block is not empty, and its value is that of its last statement. A
-- definition is in scope in all of it.
type Block = [Statement]

data Statement = Def Name Expr | Assign Name Expr | Do Expr
  deriving (Eq, Show)

data Expr
  = Var Name
  | Lit Literal
  | Fun Name Block
  | Binary Op Expr Expr
  | If Expr Block Block
  | App Expr Expr
  -- | A block out of its place, with its mutable and its immutable variables.
  -- The global name of a mutable variable is the name that it had there.
  | Code Block [Name] [Name]
  -- | Runs code on the mutable variables of these names, and on these values.
  | Exc Expr [Name] [Expr]
  deriving (Eq, Show)

-- | The variables that are assigned or lent to code, anywhere in a block.
shared :: Block -> [Name]
shared = concatMap statement
 where
  statement (Def _ e)    = expr e
  statement (Assign x e) = x : expr e
  statement (Do e)       = expr e
  expr e = case e of
    Fun _ body    -> shared body
    Binary _ a b  -> expr a ++ expr b
    If c a b      -> expr c ++ shared a ++ shared b
    App f a       -> expr f ++ expr a
    Code body _ _ -> shared body
    Exc c ys args -> ys ++ concatMap expr (c : args)
    _             -> []

-- * Semantics (figure 11), with an environment in place of substitution

data Value
  = Undefined
  | Literal Literal
  | Function Name Block Environment
  | Boxed Block [Name] [Name] Environment

type Environment = [(Name, Int)]
type Store       = [Value]

-- | The literal that a closed block evaluates to. A block that is stuck, say on
-- a variable that is read before its definition has run, has no value.
run :: Block -> Literal
run program = case block program [] [] of
  (Literal l, _) -> l
  _              -> stuck

block :: Block -> Environment -> Store -> (Value, Store)
block statements outer store0 = go statements store1
 where
  (env, store1) = allocate [(x, Undefined) | Def x _ <- statements] outer store0
  go []         _     = stuck
  go (s : rest) store = case execute s store of
    result@(_, store') -> if null rest then result else go rest store'
  execute (Def x e)    = assign x e
  execute (Assign x e) = assign x e
  execute (Do e)       = eval e env
  assign x e store = case eval e env store of
    (v, store') -> (v, [if l == location x env then v else w | (l, w) <- zip [0 ..] store'])

eval :: Expr -> Environment -> Store -> (Value, Store)
eval expr env store = case expr of
  Var x -> case store !! location x env of
    Undefined -> stuck
    v         -> (v, store)
  Lit l           -> (Literal l, store)
  Fun x body      -> (Function x body env, store)
  Code body ys xs -> (Boxed body ys xs env, store)
  Binary op a b   -> case evalAll [a, b] env store of
    ([Literal (Number m), Literal (Number n)], store1) -> (Literal (operate op m n), store1)
    _                                                  -> stuck
  If c a b        -> case eval c env store of
    (Literal (Truth holds), store1) -> block (if holds then a else b) env store1
    _                               -> stuck
  App f a         -> case evalAll [f, a] env store of
    ([Function x body outer, v], store1) -> uncurry (block body) (allocate [(x, v)] outer store1)
    _                                    -> stuck
  Exc c lent args -> case evalAll (c : args) env store of
    (Boxed body ys xs outer : vs, store1) | all (`elem` lent) ys ->
      uncurry (block body) (allocate (zip xs vs) ([(y, location y env) | y <- ys] ++ outer) store1)
    _ -> stuck

evalAll :: [Expr] -> Environment -> Store -> ([Value], Store)
evalAll []       _   store = ([], store)
evalAll (e : es) env store = case eval e env store of
  (v, store1) -> case evalAll es env store1 of
    (vs, store2) -> (v : vs, store2)

allocate :: [(Name, Value)] -> Environment -> Store -> (Environment, Store)
allocate new env store = (zip (map fst new) [length store ..] ++ env, store ++ map snd new)

location :: Name -> Environment -> Int
location x env = maybe stuck id (lookup x env)
