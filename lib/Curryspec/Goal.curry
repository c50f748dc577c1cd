--- Turns the values of a goal into the lines that `curryspec run` prints.
--- The compiler imports this module; programs have no use for it.
module Curryspec.Goal (Part, shown, unshown, answer) where

--- A value of any type.
external data Term

--- A value in normal form, with its text if its type has a `Show` instance.
data Part = Shown Term String | Unshown Term

shown :: Show a => a -> Part
shown x = (\value -> Shown (toTerm value) (show value)) $!! x

unshown :: a -> Part
unshown x = (\value -> Unshown (toTerm value)) $!! x

--- The line for one result, after the bindings of the goal's free variables.
answer :: [(String, Part)] -> Part -> String
answer bindings result = result `seq` case bindings of
  [] -> written result (head (showTerms [term result]))
  _  -> withBindings (map fst bindings) (map snd bindings) result

withBindings :: [String] -> [Part] -> Part -> String
withBindings names values result = foldr seq line values
 where
  line          = '{' : foldr1 comma (zipWith bound names texts) ++ "} " ++ texts !! length names
  parts         = values ++ [result]
  texts         = zipWith written parts (showTerms (map term parts))
  bound name to = name ++ '=' : to
  comma x y     = x ++ ", " ++ y

-- `show` would narrow or wait, so it is used for ground values only.
written :: Part -> String -> String
written (Shown value text) plain = if isGroundTerm value then text else plain
written (Unshown _)        plain = plain

term :: Part -> Term
term (Shown value _) = value
term (Unshown value) = value

toTerm :: a -> Term
toTerm external

isGroundTerm :: Term -> Bool
isGroundTerm external

showTerms :: [Term] -> [String]
showTerms terms = prim_showTerms $!! terms

prim_showTerms :: [Term] -> [String]
prim_showTerms external
