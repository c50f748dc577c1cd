f :: Nat -> Bool
f (add _ y) = const True $! y

main :: Out
main = B (f failed)
