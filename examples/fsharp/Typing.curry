-- | The typing rules of core F# (figure 3).
module Typing (typeOf) where

import Syntax

-- | What a name means. A function's body must not use the mutable variables
-- around it (rule TyAbs), so there they are 'Captured'.
data Assumption = Has Access Type | Captured

type Environment = [(Name, Assumption)]

-- | The type of a closed expression, or why it has none.
typeOf :: Expr -> Either String Type
typeOf = infer []

infer :: Environment -> Expr -> Either String Type
infer env expr = case expr of
  Var x              -> snd <$> assumed env x
  Lit (Number _)     -> return IntType
  Lit (Truth _)      -> return BoolType
  Fun x t e          -> Arrow t <$> infer ((x, Has Immutable t) : map capture env) e
  Binary op a b      -> do
    mapM_ (check env IntType) [a, b]
    return (if op `elem` [Less, Equal] then BoolType else IntType)
  If c a b           -> check env BoolType c >> infer env a >>= \t -> check env t b
  App f a            -> infer env f >>= \t -> case t of
    Arrow from to -> check env from a >> return to
    _             -> Left ("a value of type " ++ showType t ++ " is applied")
  Seq a b            -> infer env a >> infer env b
  Let access x t a b -> check env t a >> infer ((x, Has access t) : env) b
  LetRec defs e      -> do
    let inner = [(f, Has Immutable t) | Definition f t _ <- defs] ++ env
    sequence_ [check inner t body | Definition _ t body <- defs]
    infer inner e
  Assign x e         -> assumed env x >>= \(access, t) ->
    if access == Mutable then check env t e else Left (x ++ " is not mutable")

check :: Environment -> Type -> Expr -> Either String Type
check env wanted e = infer env e >>= \t ->
  if t == wanted then return t else Left ("expected " ++ showType wanted ++ ", found " ++ showType t)

assumed :: Environment -> Name -> Either String (Access, Type)
assumed env x = case lookup x env of
  Just (Has access t) -> return (access, t)
  Just Captured       -> Left ("a function uses the mutable variable " ++ x ++ " from outside")
  Nothing             -> Left (x ++ " is not defined")

capture :: (Name, Assumption) -> (Name, Assumption)
capture entry = case entry of
  (x, Has Mutable _) -> (x, Captured)
  _                  -> entry
