(* Lists and arrays as Coq's virtual machine needs them. It computes both sides of && and ||, so all and has
   would never stop early.

          every p s, some p s == all and has, which stop at the first answer
                    among x s == the word x is in s
   tabulate size default f ks == the array with f k at each k of ks
            indexed default s == the array with the members of s in turn *)
From Coq Require List.
From ExactCG Require Import Prelude Words.

Section Lists.
Variables (A : Type) (p : A -> bool).

Fixpoint every (s : seq A) := if s is a :: rest then if p a then every rest else false else true.
Fixpoint some (s : seq A) := if s is a :: rest then if p a then true else some rest else false.

Lemma someP s : some s -> exists2 a, List.In a s & p a.
Proof. by elim: s => //= b s IH /orP[|/IH[a]]; [exists b; first left | exists a; first right]. Qed.

End Lists.

Definition among (x : int) := some (Uint63.eqb x).

Lemma amongE x s : among x s = (x \in s).
Proof. by elim: s => //= y s ->. Qed.

Section Arrays.
Variable A : Type.

Definition tabulate (size : int) (default : A) (f : int -> A) (ks : seq int) : array A :=
  foldl (fun a k => a.[k <- f k]) (make size default) ks.

Fixpoint fill (a : array A) (i : int) (s : seq A) : array A :=
  if s is v :: rest then fill a.[i <- v] (i + 1) rest else a.

Definition indexed (default : A) (s : seq A) : array A := fill (make (word (size s)) default) 0 s.

Lemma set_keeps (Q : int -> A -> Prop) (a : array A) k v :
  (forall i, Q i a.[i]) -> Q k v -> forall i, Q i a.[k <- v].[i].
Proof.
move=> Qa Qv i; have [<-|/eqP differ] := eqVneq k i; last by rewrite get_set_other.
case inside: (k <? length a)%uint63; first by rewrite get_set_same.
by rewrite get_out_of_bounds ?length_set // default_set -(get_out_of_bounds _ _ _ inside).
Qed.

Lemma tabulateP (Q : int -> A -> Prop) size default f ks :
  (forall i, Q i default) -> (forall k, Q k (f k)) -> forall i, Q i (tabulate size default f ks).[i].
Proof.
move=> Qd Qf; have : forall i, Q i (make size default).[i] by move=> i; rewrite get_make.
by rewrite /tabulate; elim: ks (make _ _) => //= k ks IH a Qa; apply: IH; apply: (@set_keeps Q).
Qed.

Lemma indexedP (p : A -> bool) default s : p default -> every p s -> forall i, p (indexed default s).[i].
Proof.
move=> pd; have : forall i, p (make (word (size s)) default).[i] by move=> i; rewrite get_make.
rewrite /indexed; elim: s (make _ _) 0%uint63 => //= v s IH a k pa /andP[pv].
by apply/IH/(@set_keeps (fun=> p)).
Qed.

End Arrays.
