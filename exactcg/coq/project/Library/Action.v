(* An abelian group that acts on R^n by orthogonal matrices.

      dot u v == the inner product of two row vectors
   action rho == rho maps sums to products, and each element to an orthogonal matrix *)
From ExactCG Require Import Statement Prelude.
Local Open Scope ring_scope.

Definition dot n (u v : 'rV[R]_n) : R := (u *m v^T) 0 0.

Section Dot.
Variable n : nat.
Implicit Types u v : 'rV[R]_n.

Lemma dotE u v : dot u v = \sum_i u 0 i * v 0 i.
Proof. by rewrite /dot mxE; apply: eq_bigr => i _; rewrite mxE. Qed.

Lemma dotC u v : dot u v = dot v u.
Proof. by rewrite !dotE; apply: eq_bigr => i _; rewrite mulrC. Qed.

Lemma dot_ge0 u : 0 <= dot u u.
Proof. by rewrite dotE; apply: sumr_ge0 => i _; apply: sqr_ge0. Qed.

Lemma dot_suml (I : finType) (a : I -> R) (u : I -> 'rV_n) v : dot (\sum_i a i *: u i) v = \sum_i a i * dot (u i) v.
Proof. by rewrite /dot mulmx_suml summxE; apply: eq_bigr => i _; rewrite -scalemxAl mxE. Qed.

Lemma squared_normE u : squared_norm u = dot u u.
Proof. by rewrite dotE. Qed.

Lemma squared_distance u v : squared_norm (u - v) = dot u u + dot v v - dot u v *+ 2.
Proof.
rewrite !dotE -big_split -sumrMnl -sumrB; apply: eq_bigr => i _ /=.
by rewrite !mxE; move: (u _ _) (v _ _) => a b; real_ring.
Qed.

End Dot.

Record action (T : zmodType) n (rho : T -> 'M[R]_n) : Prop := Action {
  actionD : forall g h, rho (g + h) = rho g *m rho h;
  action_orthogonal : forall g, rho g *m (rho g)^T = 1%:M
}.

Section Orbit.
Variables (T : zmodType) (n : nat) (rho : T -> 'M[R]_n) (v : 'rV[R]_n).
Hypothesis acts : action rho.

Lemma action0 : rho 0 = 1%:M.
Proof. by rewrite -[LHS]mulmx1 -{1}(action_orthogonal acts 0) mulmxA -actionD // addr0 action_orthogonal. Qed.

(* Every point of an orbit sees the others alike. *)
Lemma dot_orbit g h : dot (v *m rho g) (v *m rho h) = dot (v *m rho (g - h)) v.
Proof.
rewrite /dot -{1}(subrK h g) (actionD acts (g - h)) trmx_mul !mulmxA -(mulmxA _ (rho h)).
by rewrite action_orthogonal // mulmx1.
Qed.

Lemma distance_orbit g h : squared_norm (v *m rho g - v *m rho h) = (dot v v - dot (v *m rho (g - h)) v) *+ 2.
Proof. by rewrite squared_distance !dot_orbit !subrr action0 mulmx1; real_ring. Qed.

End Orbit.
